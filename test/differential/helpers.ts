// The helpers without state that a generated program can call. A program may vouch for any of them but `bump` and `strict`.
import { APPLICATION } from './application.js';
import { snapshot } from './snapshot.js';

/** An error that a callback throws on purpose. The planner must keep it. */
export class Boom extends Error {}

/** The error of a helper that may be vouched for, or of a source that may be read less. It counts as an accident. */
export class Slip extends Error {}

/** A class whose instances can be copied. */
class Plain {
  constructor(fields) {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  }
}

const validator = (Failure) => (value) => {
  if (value === null || value === undefined || value === 2) throw new Failure(`refused ${value}`);
  return value;
};

export const weigh = (value) => snapshot(value).length % 4;

export const HELPERS = {
  Boom,
  Plain,
  ...APPLICATION,
  bare: (fields) => Object.setPrototypeOf(fields, null),
  /** A row whose fields can be read, but that cannot be copied. */
  uncopyable: (fields) => Object.defineProperties(new Map(), Object.getOwnPropertyDescriptors(fields)),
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
  weigh,
  strict: validator(Boom),
  fussy: validator(Slip),
  collator: new Intl.Collator('en', { sensitivity: 'base', numeric: true }),
};
