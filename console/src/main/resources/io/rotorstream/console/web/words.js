// Names, numbers and times as an operator reads them.

/** By name less its unit: the label, and the sensor under whose name a repair is reported, where that differs. */
const KNOWN = new Map(Object.entries({
  eqp: ['Transient voltage E′q'],
  edp: ['Transient voltage E′d'],
  psi1d: ['Damper flux ψ1d'],
  psi2q: ['Damper flux ψ2q'],
  efd: ['Field voltage'],
  tm: ['Mechanical torque'],
  v: ['Voltage', 'voltage'],
  i: ['Current', 'current'],
  freq: ['Frequency', 'speed'],
  vref: ['Voltage reference'],
  regulator: ['Regulator output'],
  compensator: ['Regulator lead-lag'],
  feedback: ['Rate feedback'],
  washout: ['Stabilizer washout'],
  lead1: ['Stabilizer lead 1'],
  lead2: ['Stabilizer lead 2'],
  vsd: ['Stator voltage, d', 'stator_voltage'],
  vsq: ['Stator voltage, q', 'stator_voltage'],
  isd: ['Stator current, d', 'stator_current'],
  isq: ['Stator current, q', 'stator_current'],
  vcd: ['Converter voltage, d', 'converter_voltage'],
  vcq: ['Converter voltage, q', 'converter_voltage'],
  vgd: ['Grid voltage, d', 'grid_voltage'],
  vgq: ['Grid voltage, q', 'grid_voltage'],
  igd: ['Grid current, d', 'grid_current'],
  igq: ['Grid current, q', 'grid_current'],
  vdc: ['DC voltage', 'dc_voltage'],
  dc_voltage: ['DC voltage'],
  p: ['Active power', 'power'],
}));

const UNITS = new Map(Object.entries({ pu: 'pu', rad: '°', deg: '°', hz: 'Hz', s: 's', mps: 'm/s', mw: 'MW' }));

export const DEGREES = 180 / Math.PI;

/** bad_data reads "Bad data". */
export const sentence = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');

/** What a state or signal is called. Its name ends in its unit; one that is not known here is shown as it is spelt. */
export function quantity(name) {
  const suffix = name.slice(name.lastIndexOf('_') + 1);
  const stem = name.includes('_') && UNITS.has(suffix) ? name.slice(0, -suffix.length - 1) : name;
  const [label = sentence(stem), sensor = stem] = KNOWN.get(stem) ?? [];
  const isAngle = suffix === 'rad';
  return {
    label: isAngle && !stem.endsWith('angle') ? `${label} angle` : label,
    sensor,
    unit: stem === name ? '' : UNITS.get(suffix),
    isAngle,
  };
}

export const isNumber = (value) => typeof value === 'number' && Number.isFinite(value);

export function fixed(value, decimals) {
  if (!isNumber(value)) return '–';
  const text = Math.abs(value) >= 1e7 ? value.toExponential(2) : value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text.replace('-', '−');
}

export const count = (number) => number.toLocaleString('en-US');

export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

/** Rounded down, so that 100% means all. */
export const percent = (share) => (isNumber(share) ? `${Math.floor(share * 1000 + 1e-3) / 10}%` : '–');

export function duration(seconds) {
  if (seconds < 90) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  if (seconds < 172800) return `${Math.round(seconds / 3600)} h`;
  return `${Math.round(seconds / 86400)} d`;
}

/** A recording may count its time from zero. */
const isDate = (seconds) => seconds > 1e8 && seconds < 2.5e11;

export function timeOfDay(seconds, decimals = 0) {
  if (!isDate(seconds)) return `${fixed(seconds, decimals)} s`;
  return new Date(Math.round(seconds * 1000)).toISOString().slice(11, decimals ? 20 + decimals : 19);
}

/** With its date, unless that is today's. */
export function moment(seconds, decimals = 0) {
  const dateOf = (milliseconds) => new Date(milliseconds).toISOString().slice(0, 10);
  const date = isDate(seconds) && dateOf(seconds * 1000);
  return date && date !== dateOf(Date.now()) ? `${date} ${timeOfDay(seconds, decimals)}` : timeOfDay(seconds, decimals);
}
