// Shows the page that the address names, and keeps it fresh.

import { RequestFailed, repeat } from './api.js';
import { installAlarmActions } from './alarm-actions.js';
import { alarmsPage } from './alarms-page.js';
import { byId, h, show } from './dom.js';
import { fleetPage } from './fleet-page.js';
import { generatorPage } from './generator-page.js';
import { refreshHeader } from './header.js';
import { currentPlace } from './links.js';
import { installSignIn } from './sign-in.js';

const PAGES = new Map([['alarms', alarmsPage], ['generator', generatorPage]]);
const main = document.querySelector('main');
const header = repeat(1000, refreshHeader);
let page, updates;

new ResizeObserver(([{ contentRect }]) => main.style.setProperty('--top-height', `${contentRect.height}px`))
  .observe(document.querySelector('.top'));

function open() {
  updates?.stop();
  page?.close?.();
  const { page: name, parameters } = currentPlace();
  const opened = (PAGES.get(name) ?? fleetPage)(parameters, () => updates.now());
  const failure = h('div', { class: 'failure', role: 'alert' });
  page = opened;
  main.replaceChildren(failure, opened.element);
  document.title = `${opened.title} · Rotorstream`;
  byId('to-fleet').ariaCurrent = PAGES.has(name) ? null : 'page';
  byId('to-alarms').ariaCurrent = name === 'alarms' ? 'page' : null;
  updates = repeat(opened.refreshMs, async () => {
    try {
      await opened.refresh();
      show(failure);
    } catch (error) {
      show(failure, error.status !== 401 && `This page is not being updated. ${error.message}`);
      if (!(error instanceof RequestFailed)) throw error;
    }
  });
}

function refreshAll() {
  header.now();
  updates.now();
}

function onShortcut(event) {
  const link = event.altKey && { Digit1: 'to-fleet', Digit2: 'to-alarms' }[event.code];
  const search = event.key === '/' && !event.target.matches('input') && byId('search');
  if (link) byId(link).click();
  if (search) search.focus();
  if (link || search) event.preventDefault();
}

addEventListener('hashchange', () => {
  open();
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
});
addEventListener('keydown', onShortcut);
document.addEventListener('visibilitychange', refreshAll);
installSignIn(refreshAll);
installAlarmActions(main, refreshAll);
open();
