// What a generated program can use beside the library: sources that record how they are read, and small helpers.
import { snapshot } from './snapshot.js';

/**
 * - `effect`: an impure callback ran, or the consumer got a row.
 * - `note`: an impure callback ran in a place where the specification does not say when or how often.
 * - `call`: a callback that looks pure ran. The planner may skip or move these.
 */
export type Event = { kind: 'effect' | 'note' | 'call' | 'pull' | 'close'; text: string };

/** The error of a callback or source, as opposed to Quern's. */
export class Boom extends Error {}

/** How many rows all the endless sources of a run give before they throw, which stands for a hang. */
const PATIENCE = 60;

/** A class whose instances can be copied. */
class Plain {
  constructor(fields) {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  }
}

/** A class whose instances have a field that a copy would lose. */
class Rich extends Plain {
  constructor(fields) {
    super(fields);
    delete this.inherited;
  }
  get inherited() {
    return 2;
  }
}

const HELPERS = {
  Boom,
  Plain,
  Rich,
  bare: (fields) => Object.setPrototypeOf(fields, null),
  hiding: (name, fields) =>
    Object.hasOwn(fields, name) ? Object.defineProperty(fields, name, { enumerable: false }) : fields,
  same: (value) => value,
  /** Each of the first few rows, twice. */
  twice: (rows) => [...rows.slice(0, 5), ...rows.slice(0, 5)],
  /** The rows, with one inner object for all that have one. */
  sharing(rows) {
    const owners = rows.filter((row) => row?.o);
    for (const row of owners) row.o = owners[0].o;
    return rows;
  },
  bump: (object, name) => object[name]++,
  weigh: (value) => snapshot(value).length % 4,
  round: (value) => value && Number(value.toFixed(6)),
  strict(value) {
    if (value === null || value === undefined || value === 2) throw new Boom(`strict(${value})`);
    return value;
  },
  collator: new Intl.Collator('en', { sensitivity: 'base', numeric: true }),
};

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
    if (patience-- <= 0) throw new Boom('endless');
    return value;
  }

  const scope = {
    ...HELPERS,
    tiring,
    log: recording('effect'),
    note: recording('note'),
    watch: recording('call'),
    /** Marks rows whose state after the run is part of the outcome. */
    data(rows) {
      inputs.push(rows);
      return rows;
    },
    counting: (name, rows) => tracked(name, (position) => rowAt(rows, position)),
    failing: (name, rows) =>
      tracked(name, (position) => {
        if (position === rows.length) throw new Boom(`${name} broke`);
        return rowAt(rows, position);
      }),
    endless: (name, rows) =>
      tracked(name, (position) => ({ done: false, value: tiring(rows[position % rows.length]) })),
    /** Gives one object again and again, with the fields of each row in turn. */
    cursor(name, rows) {
      const reused = {};
      return tracked(name, (position) => {
        if (position >= rows.length) return rowAt(rows, position);
        for (const field of Object.keys(reused)) delete reused[field];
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

  return { scope, events, inputs, misuses };
}
