// The JSON routes. The page asks and the console answers, so nothing queues up for a slow browser.

const TOKEN = 'rotorstream.token';

export const token = {
  get: () => localStorage.getItem(TOKEN),
  set: (value) => localStorage.setItem(TOKEN, value),
  forget: () => localStorage.removeItem(TOKEN),
};

/** Its status is 0 if no answer came. */
export class RequestFailed extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const query = (parameters) =>
  new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== null && value !== undefined));

export const get = (route, parameters = {}, seconds = 5) => send(`${route}?${query(parameters)}`, seconds, {});

export const post = (route, body) => send(route, 15, { method: 'POST', body: JSON.stringify(body) });

async function send(route, seconds, options) {
  const headers = { 'Content-Type': 'application/json' };
  if (token.get()) headers.Authorization = `Bearer ${token.get()}`;
  let response, answer;
  try {
    response = await fetch(`api/${route}`, { ...options, headers, signal: AbortSignal.timeout(seconds * 1000) });
    answer = await response.json();
  } catch {
    throw new RequestFailed(0, 'The console did not answer.');
  }
  if (!response.ok) throw new RequestFailed(response.status, answer.error);
  return answer;
}

/** Runs a task again and again, never two at once. `now` cuts the wait short. */
export function repeat(milliseconds, task) {
  let stopped = false;
  let hurried = false;
  let wake = () => {};
  (async () => {
    while (!stopped) {
      hurried = false;
      await task().catch(reportError);
      if (!hurried) {
        await new Promise((resolve) => {
          wake = resolve;
          setTimeout(resolve, milliseconds);
        });
      }
    }
  })();
  return {
    now() {
      hurried = true;
      wake();
    },
    stop() {
      stopped = true;
    },
  };
}
