// The stretch of one generator's time that is in view, and the fetching of just what it still lacks.

import { get } from './api.js';
import { Series } from './series.js';

const SHORTEST_US = 200_000;
const SPANS_US = [1e6, 5e6, 15e6, 60e6, 180e6];

/** What a browser redraws with ease twice a second. */
const MOST_FRAMES = 30_000;

export class TimeWindow {
  #generator;
  #alarm;
  #loadedUs = null;
  #moves = 0;
  #partialUs = -Infinity;
  series = new Series();
  spansUs;
  spanUs;
  toUs = null;
  following;
  complete = true;

  /** Around the moment of the alarm if there is one, and otherwise following the newest estimate. */
  constructor({ id, latest }, alarm) {
    const fitting = SPANS_US.filter((us) => us <= MOST_FRAMES * (latest?.period_us ?? Infinity));
    this.spansUs = fitting.length < 3 ? SPANS_US.slice(0, 3) : fitting.slice(-3);
    this.spanUs = this.spansUs[1];
    this.#generator = id;
    this.#alarm = alarm;
    this.following = !alarm;
    this.toUs = alarm ? alarm.raised_us + this.spanUs / 2 : (latest?.time_us ?? null);
  }

  get fromUs() {
    return this.toUs - this.spanUs;
  }

  get isLoaded() {
    return this.#loadedUs !== null;
  }

  hold() {
    this.following = false;
  }

  follow() {
    this.following = true;
    this.#startOver();
  }

  resize(spanUs) {
    const centreUs = this.toUs - this.spanUs / 2;
    this.spanUs = spanUs;
    if (!this.following) this.toUs = Math.round(centreUs + spanUs / 2);
    this.#startOver();
  }

  shift(spans) {
    this.select(this.fromUs + spans * this.spanUs, this.toUs + spans * this.spanUs);
  }

  select(fromUs, toUs) {
    this.hold();
    this.spanUs = Math.max(SHORTEST_US, Math.round(toUs - fromUs));
    this.toUs = Math.round(toUs);
    this.#startOver();
  }

  /** Takes the generator as its route gives it, and says whether there is something new to draw. */
  async load({ data, latest }) {
    const sameStream = latest && (!this.#alarm || (this.#alarm.list === 'recorded') === (data === 'recorded'));
    const newestUs = sameStream ? latest.time_us : -Infinity;
    if (this.following && latest) {
      if (newestUs < this.#loadedUs) this.#startOver();
      this.toUs = newestUs;
    }
    const availableUs = Math.min(this.toUs, newestUs);
    if (this.toUs === null || (this.isLoaded && availableUs <= this.#loadedUs)) return false;

    const moves = this.#moves;
    const more = await get('estimates', {
      generator: this.#generator,
      from_us: this.isLoaded ? Math.max(this.fromUs, this.#loadedUs + 1) : this.fromUs,
      to_us: this.toUs,
      alarm: this.#alarm?.id,
    }, 30);
    if (moves !== this.#moves) return false;
    if (!this.isLoaded) this.series = new Series();
    this.series.append(more);
    this.series.dropBefore(this.fromUs);
    if (!more.complete) this.#partialUs = this.toUs;
    this.complete = this.#partialUs < this.fromUs;
    this.#loadedUs = Math.max(availableUs, more.time_us.at(-1) ?? this.fromUs);
    return true;
  }

  #startOver() {
    this.#moves++;
    this.#loadedUs = null;
    this.#partialUs = -Infinity;
  }
}
