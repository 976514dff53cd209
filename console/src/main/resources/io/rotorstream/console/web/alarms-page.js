// The four lists of alarms, or the single alarms of one fleet-wide event.

import { alarmList } from './alarm-list.js';
import { get } from './api.js';
import { h, onAction, show } from './dom.js';
import { toAlarms } from './links.js';
import { count } from './words.js';

const PAGE_LINES = 100;
const LISTS = new Map([
  ['current', { label: 'Current', empty: 'Nothing is active or waits to be acknowledged.' }],
  ['shelved', { label: 'Shelved', empty: 'Nothing is shelved.' }],
  ['past', { label: 'Past', empty: 'No alarm has both cleared and been acknowledged.' }],
  ['recorded', { label: 'From recordings', empty: 'No recording has raised an alarm.' }],
]);

export function alarmsPage(parameters, refreshNow) {
  const list = LISTS.has(parameters.get('list')) ? parameters.get('list') : 'current';
  const event = parameters.get('event');
  let limit = PAGE_LINES;
  const element = h('div', { class: 'alarms-page' });
  onAction(element, 'more', () => {
    limit += 2 * PAGE_LINES;
    refreshNow();
  });
  return {
    title: 'Alarms',
    refreshMs: 1000,
    element,
    async refresh() {
      const [{ lines, total }, whole] = await Promise.all([
        get('alarms', event ? { event, limit } : { list, limit }),
        event && get('alarm', { id: event }),
      ]);
      const waiting = lines.filter((line) => line.list === 'current' && !line.acknowledged).map((line) => line.id);
      show(element,
        h('div', { class: 'heading' },
          h('h1', {}, event ? 'One event' : 'Alarms'),
          !event && tabsOf(list),
          !event && waiting.length > 1 && h('button',
            { 'data-action': 'acknowledge-all', 'data-ids': JSON.stringify(waiting) }, `Acknowledge these ${count(waiting.length)}`)),
        whole && h('div', { class: 'panel wide', 'data-key': 'event' }, alarmList([whole])),
        h('div', { class: 'panel wide', id: 'lines' },
          event && h('h2', {}, 'Its alarms'),
          alarmList(lines, LISTS.get(list).empty),
          lines.length < total && h('div', { class: 'more' },
            `${count(lines.length)} of ${count(total)} `, h('button', { 'data-action': 'more' }, 'Show more'))));
    },
  };
}

const tabsOf = (shown) => h('nav', { class: 'segments', 'aria-label': 'Lists of alarms' },
  [...LISTS].map(([name, { label }]) => h('a', { href: toAlarms(name), 'aria-current': name === shown && 'page' }, label)));
