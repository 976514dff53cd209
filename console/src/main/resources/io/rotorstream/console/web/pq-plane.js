// Where the machine works: reactive against active power, within the circle of its rating.

import { h, svg } from './dom.js';
import { DEGREES, fixed, isNumber } from './words.js';

const [WIDTH, HEIGHT] = [320, 250];

/** The signals that give power: a machine's phasors, or a converter's voltage and current on d and q axes. */
const TERMINALS = [
  [['v_pu', 'v_rad', 'i_pu', 'i_rad'], (v, vAngle, i, iAngle) => {
    const angle = (vAngle - iAngle) / DEGREES;
    return { p: v * i * Math.cos(angle), q: v * i * Math.sin(angle) };
  }],
  [['vgd_pu', 'vgq_pu', 'igd_pu', 'igq_pu'], (vd, vq, id, iq) => ({ p: vd * id + vq * iq, q: vq * id - vd * iq })],
];

/** Per unit, from the estimated signals. Null for a model that has none of those. */
export function powersOf({ time, signals }) {
  for (const [names, power] of TERMINALS) {
    const columns = names.map((name) => signals.find((signal) => signal.name === name)?.value);
    if (!columns.every((column) => column?.some(isNumber))) continue;
    return time.map((_, row) => {
      const values = columns.map((column) => column[row]);
      return values.includes(null) ? null : power(...values);
    });
  }
  return null;
}

/** Q runs to the right and P upwards. The view widens to hold the whole trail. */
export function pqPlane(powers, row, mva) {
  const known = powers.filter(Boolean);
  const extreme = (pick, start) => known.reduce((most, point) => Math.max(most, pick(point)), start);
  const [reach, top, bottom] = [extreme(({ q }) => Math.abs(q), 1), extreme(({ p }) => p, 1), extreme(({ p }) => -p, 0.05)];
  const scale = Math.min((WIDTH - 40) / (2 * reach), (HEIGHT - 52) / (top + bottom));
  const height = Math.round((top + bottom) * scale + 52);
  const x = (q) => (WIDTH / 2 + q * scale).toFixed(1);
  const y = (p) => (18 + (top - p) * scale).toFixed(1);
  const arc = (radius) => `M${x(-radius)} ${y(0)}A${radius * scale} ${radius * scale} 0 0 1 ${x(radius)} ${y(0)}`;
  const label = (left, baseline, anchor, text) => svg('text', { x: left, y: baseline, 'text-anchor': anchor }, text);
  const trail = powers.map((point, i) => (point ? `${powers[i - 1] ? 'L' : 'M'}${x(point.q)} ${y(point.p)}` : '')).join('');
  const here = powers[row];
  const [base, pUnit, qUnit] = isNumber(mva) ? [mva, 'MW', 'Mvar'] : [1, 'pu', 'pu'];
  const amount = (pu) => fixed(pu * base, base < 5 ? 2 : base < 50 ? 1 : 0);
  const figure = (name, pu, unit) => h('span', {}, `${name} `, h('strong', {}, amount(pu)), ` ${unit}`);
  return [
    h('div', { class: 'caption' }, h('h2', {}, 'P-Q plane'),
      here && h('span', { class: 'readout' }, figure('P', here.p, pUnit), figure('Q', here.q, qUnit))),
    svg('svg', { class: 'pq', viewBox: `0 0 ${WIDTH} ${height}`, role: 'img', 'aria-label': 'The operating point and its trail' },
      svg('path', { class: 'rated', d: `${arc(1)}Z` }),
      svg('path', { class: 'rule', d: `${arc(0.5)}M${x(0)} ${y(-bottom)}V${y(top)}M${x(-reach)} ${y(0)}H${x(reach)}` }),
      [-1, 0, 1].map((q) => label(x(q), Number(y(0)) + 14, 'middle', q ? amount(q) : '0')),
      label(WIDTH / 2 - 5, Number(y(1)) - 5, 'end', `${amount(1)} ${pUnit}`),
      label(4, height - 4, 'start', '← underexcited'),
      label(WIDTH / 2, height - 4, 'middle', `Q, ${qUnit}`),
      label(WIDTH - 4, height - 4, 'end', 'overexcited →'),
      svg('path', { class: 'trail', d: trail }),
      here && svg('circle', { class: 'here', cx: x(here.q), cy: y(here.p), r: 4.5 })),
  ];
}
