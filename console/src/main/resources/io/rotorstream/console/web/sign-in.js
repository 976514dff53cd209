// The token stays in this browser and goes with each request as a header, never as a cookie or in an address.

import { token } from './api.js';
import { byId } from './dom.js';

export function installSignIn(signedIn) {
  byId('sign-in').addEventListener('submit', () => {
    token.set(byId('token').value.trim());
    byId('token').value = '';
    signedIn();
  });
  byId('sign-out').addEventListener('click', () => {
    token.forget();
    location.reload();
  });
}

export function askForToken() {
  if (byId('sign-in').open) return;
  byId('sign-in-reason').textContent = token.get()
    ? 'That token is wrong. Enter the one that this console was started with.'
    : 'Enter the token that this console was started with.';
  token.forget();
  byId('sign-in').showModal();
}
