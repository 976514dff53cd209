// How many of the frames in view were lost, lacked a phasor or were repaired, and when.

import { h, svg } from './dom.js';
import { stretches } from './series.js';
import { count, percent, quantity } from './words.js';

const framesIn = (found) => found.reduce((sum, { frames }) => sum + frames, 0);

export function dataQuality(data, { from, to }) {
  const { status, corrected, losses } = data;
  const due = status.filter(Boolean).length + framesIn(losses);
  const good = framesIn(stretches(data, (row) => status[row] && status[row] !== 'coasting' && !corrected[row].length));
  const repaired = [...new Set(corrected.flat())].sort().map((name) =>
    [`${quantity(name).label} repaired`, stretches(data, (row) => corrected[row].includes(name)), 'flawed']);
  const during = (name) => stretches(data, (row) => status[row] === name);
  const rows = [
    ['Lost', losses, 'missing'],
    ['Without a phasor', during('coasting'), 'missing'],
    ...(repaired.length ? repaired : [['Repaired', [], 'flawed']]),
    ...[['Initializing', during('initializing'), ''], ['Offline', during('offline'), '']].filter(([, found]) => found.length),
  ];
  const x = (time) => (120 * (time - from)) / (to - from);
  const strip = (found) => found.map((each) => `M${x(each.from).toFixed(1)} 0h${Math.max(1, x(each.to) - x(each.from)).toFixed(1)}v10H${x(each.from).toFixed(1)}z`).join('');
  return [
    h('div', { class: 'caption' }, h('h2', {}, 'Data quality'),
      h('span', { class: 'readout' }, h('span', {}, h('strong', {}, percent(good / due)), ` of ${count(due)} frames good`))),
    h('table', { class: 'quality' }, h('tbody', {}, rows.map(([label, found, look]) =>
      h('tr', { 'data-key': label, class: found.length ? '' : 'faint' },
        h('th', { scope: 'row' }, label),
        h('td', {}, svg('svg', { viewBox: '0 0 120 10', preserveAspectRatio: 'none', 'aria-hidden': 'true' }, svg('path', { class: look, d: strip(found) }))),
        h('td', { class: 'number' }, count(framesIn(found))))))),
  ];
}
