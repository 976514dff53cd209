// Where the pages are. Everything is in the fragment, so any view can be bookmarked or passed on.

import { query } from './api.js';

export const toGenerator = (id, alarm) => `#/generator?${query({ id, alarm })}`;

export const toAlarms = (list, event) => `#/alarms?${query({ list, event })}`;

export function currentPlace() {
  const [, page, parameters] = location.hash.match(/^(?:#\/([a-z]*)\??(.*))?/s);
  return { page, parameters: new URLSearchParams(parameters) };
}
