// What a generated program can use beside the library: sources that record how they are read, variables and helpers.
import { HELPERS, Slip } from './helpers.js';
import { accident } from './model/accidents.js';
import { snapshot } from './snapshot.js';
import { statefulHelpers } from './stateful-helpers.js';

/**
 * - `effect`: a callback had an effect, shown or hidden, or the consumer got a row.
 * - `note`: the same, in a place where the specification does not say when or how often.
 * - `call`: a pure helper ran that nobody vouched for. Only under `assumePure` may the planner skip or move it.
 * - `vouched`: a pure helper ran inside `pure(fn)`.
 */
export type Event = { kind: 'effect' | 'note' | 'call' | 'vouched' | 'pull' | 'close'; text: string };

/** Stands for a run that would never end. */
export class Hang extends Error {}

/** Starts the name of each source that changes a variable. */
export const TICKING = 'ticking';

/** How many rows all the endless sources of a run give before they throw a `Hang`. */
const PATIENCE = 60;

/** Makes the surroundings of one run. */
export function createWorld() {
  const events: Event[] = [];
  const iterators = [];
  const inputs = [];
  let patience = PATIENCE;

  const recording = (kind) => (label, value) => {
    events.push({ kind, text: `${label} ${snapshot(value)}` });
    return value;
  };

  /** An iterable that can be opened again and again. `resultAt` gives the iterator result for a position. */
  const tracked = (name, resultAt) => ({
    [Symbol.iterator]() {
      const state = { name, position: 0, ended: false, closes: 0, latePulls: 0 };
      iterators.push(state);
      return {
        next() {
          events.push({ kind: 'pull', text: name });
          if (state.ended || state.closes > 0) state.latePulls++;
          state.ended = true; // It stays so if `resultAt` throws.
          const result = resultAt(state.position++);
          state.ended = result.done;
          return result;
        },
        return() {
          events.push({ kind: 'close', text: name });
          state.closes++;
          return { done: true, value: undefined };
        },
      };
    },
  });

  const rowAt = (rows, position) => ({ done: position >= rows.length, value: rows[position] });

  function tiring(value) {
    if (patience-- <= 0) throw new Hang('endless');
    return value;
  }

  const log = recording('effect');

  /** A program has these as variables, and as the fields of its `this`. */
  const variables = {
    one: 1,
    two: 2,
    /** Callbacks, helpers, sources and the consumer's loop all change it. */
    ticks: 0,
    /** Lets a plain assignment, which the planner can see, leave a trace. */
    set latest(value) {
      log('latest', value);
    },
  };

  const scope = {
    ...HELPERS,
    ...statefulHelpers({ log, variables, inputs }),
    nameOfA: 'a',
    limits: { two: 2, same: HELPERS.same },
    seen: new Set(),
    trail: { push: (value) => log('trail', value) },
    tiring,
    log,
    note: recording('note'),
    watch: recording('call'),
    glance: recording('vouched'),
    /** Marks rows whose state after the run is part of the outcome. */
    data(rows) {
      inputs.push(rows);
      return rows;
    },
    counting: (name, rows) => tracked(name, (position) => rowAt(rows, position)),
    failing: (name, rows) =>
      tracked(name, (position) => {
        const next = rowAt(rows, position);
        return next.done ? accident(new Slip(`${name} broke`), () => next) : next;
      }),
    /** Changes a variable each time that it is pulled. */
    ticking: (name, rows) =>
      tracked(`${TICKING} ${name}`, (position) => {
        variables.ticks++;
        return rowAt(rows, position);
      }),
    endless: (name, rows) =>
      tracked(name, (position) => ({ done: false, value: tiring(rows[position % rows.length]) })),
    /** Gives one object again and again, with the fields of each row in turn. */
    cursor(name, rows) {
      const reused = {};
      return tracked(name, (position) => {
        if (position >= rows.length) return rowAt(rows, position);
        for (const field of Object.getOwnPropertyNames(reused)) delete reused[field];
        return {
          done: false,
          value: Object.defineProperties(reused, Object.getOwnPropertyDescriptors(rows[position])),
        };
      });
    },
  };

  /** Every breach of "closed once if it was opened and not finished". */
  function misuses(): string[] {
    return iterators.flatMap(({ name, ended, closes, latePulls }) => [
      ...(closes === (ended ? 0 : 1)
        ? []
        : [`${name} was ${ended ? '' : 'not '}finished, and was closed ${closes} times`]),
      ...(latePulls === 0 ? [] : [`${name} was pulled after its end`]),
    ]);
  }

  return { scope, variables, events, inputs, misuses };
}
