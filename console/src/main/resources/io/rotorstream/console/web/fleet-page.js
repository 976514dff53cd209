// The fleet by plant, worst first, beside the current alarms.

import { alarmList } from './alarm-list.js';
import { get } from './api.js';
import { h, onAction, show, svg } from './dom.js';
import { toAlarms, toGenerator } from './links.js';
import { condition } from './marks.js';
import { DEGREES, count, counted, fixed, isNumber, percent } from './words.js';

const PAGE_ROWS = 100;
const ALARM_LINES = 8;
const COLUMNS = [
  ['Generator', '', 'name'], ['Condition', '', 'state'], ['P', 'MW', 'number'], ['Power, last minute', '', 'trend'],
  ['Q', 'Mvar', 'number'], ['Voltage', 'pu', 'number minor'], ['Speed', 'pu', 'number minor'],
  ['Load angle', '°', 'number minor'], ['Good data', '', 'number minor'],
];

// Kept for the way back from a generator.
let searched = '';

export function fleetPage(parameters, refreshNow) {
  let limit = PAGE_ROWS;
  const search = h('input', {
    id: 'search', type: 'search', value: searched, autocomplete: 'off', 'aria-keyshortcuts': '/',
    'aria-label': 'Search by generator or plant', placeholder: 'Search by generator or plant  ( / )',
  });
  const counts = h('dl', { class: 'counts' });
  const table = h('div', { class: 'panel', id: 'fleet' });
  const alarms = h('aside', { class: 'panel', 'aria-label': 'Current alarms' });
  search.addEventListener('input', () => {
    searched = search.value;
    limit = PAGE_ROWS;
    refreshNow();
  });
  onAction(table, 'more', () => {
    limit += 2 * PAGE_ROWS;
    refreshNow();
  });
  return {
    title: 'Fleet',
    refreshMs: 1000,
    element: h('div', { class: 'fleet-page' },
      h('div', { class: 'heading' }, h('h1', {}, 'Fleet'), counts, search), table, alarms),
    async refresh() {
      const [fleet, current] = await Promise.all([
        get('fleet', { search: searched, limit }),
        get('alarms', { list: 'current', limit: ALARM_LINES }),
      ]);
      show(counts, countsOf(fleet.generators));
      show(table, fleet.matching ? tableOf(fleet) : h('p', { class: 'empty' }, 'No generator or plant matches.'));
      show(alarms,
        h('h2', {}, 'Current alarms'),
        alarmList(current.lines, 'None.'),
        current.total > ALARM_LINES && h('a', { class: 'more', href: toAlarms('current') }, `All ${count(current.total)}`));
    },
  };
}

function countsOf({ total, live, in_alarm: inAlarm, stale, none, recorded }) {
  const figure = (label, number) => h('div', { class: number ? '' : 'faint' }, h('dt', {}, label), h('dd', {}, count(number)));
  return [
    figure(total === 1 ? 'generator' : 'generators', total), figure('live', live), figure('in alarm', inAlarm),
    figure('stale', stale), none > 0 && figure('without data', none), recorded > 0 && figure('recorded', recorded),
  ];
}

function tableOf({ plants, matching }) {
  const shown = plants.reduce((sum, plant) => sum + plant.generators.length, 0);
  return [
    h('table', {},
      h('thead', {}, h('tr', {}, COLUMNS.map(([name, unit, look]) =>
        h('th', { scope: 'col', class: look }, name, unit && h('small', {}, ` ${unit}`))))),
      plants.map(plantOf)),
    shown < matching && h('div', { class: 'more' },
      `The worst ${count(shown)} of ${count(matching)} `, h('button', { 'data-action': 'more' }, 'Show more')),
  ];
}

function plantOf({ name, total, generators }) {
  const size = `${generators.length < total ? `${count(generators.length)} of ` : ''}${counted(total, 'generator')}`;
  return h('tbody', { 'data-key': name },
    h('tr', { class: 'plant' }, h('th', { scope: 'rowgroup', colspan: 5 }, name || 'No plant', h('small', {}, size)),
      h('td', { class: 'minor', colspan: COLUMNS.length - 5 })),
    generators.map(rowOf));
}

function rowOf(generator) {
  const { id, mva, latest } = generator;
  const readout = latest?.readout ?? {};
  const scaled = (value, factor) => (isNumber(value) && isNumber(factor) ? value * factor : null);
  const figures = [
    fixed(scaled(readout.active_power_pu, mva), mva < 50 ? 1 : 0),
    latest && trendOf(latest.power_ranges_pu),
    fixed(scaled(readout.reactive_power_pu, mva), mva < 50 ? 1 : 0),
    fixed(readout.voltage_pu, 3),
    fixed(readout.speed_pu, 4),
    fixed(scaled(readout.load_angle_rad, DEGREES), 1),
    generator.data === 'stale' ? '–' : percent(latest?.good_share),
  ];
  return h('tr', { 'data-key': id, class: `generator ${generator.data}` },
    h('th', { scope: 'row' }, h('a', { href: toGenerator(id) }, id)),
    h('td', {}, condition(generator)),
    figures.map((figure, i) => h('td', { class: COLUMNS[i + 2][2] }, figure)));
}

/** Each second's range of power. The scale is never finer than a fifth of the rating, so that calm looks calm. */
function trendOf(ranges) {
  const known = ranges.filter(isNumber);
  if (!known.length) return null;
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const y = (power) => 11 - (19 * (power - (least + most) / 2)) / Math.max(0.2, most - least);
  let bars = '';
  for (let i = 0; i < ranges.length; i += 2) {
    if (isNumber(ranges[i])) bars += `M${i + 1} ${(y(ranges[i]) + 0.5).toFixed(1)}V${(y(ranges[i + 1]) - 0.5).toFixed(1)}`;
  }
  return svg('svg', { viewBox: `0 0 ${ranges.length} 22`, 'aria-hidden': 'true' }, svg('path', { d: bars }));
}
