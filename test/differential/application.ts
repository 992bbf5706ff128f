// An application's values and entities, from the real libraries, for generated programs to hold.
import { Temporal } from '@js-temporal/polyfill';
import Big from 'big.js';
import { ObjectId } from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime } from 'luxon';
import { configure, extendObservable, makeObservable } from 'mobx';
import mongoose from 'mongoose';
import { defineValue } from '../../src/index.js';

/** Two that are equal may still differ in `hour`, as two moments in different zones do. */
export class Version {
  constructor(
    readonly major: number,
    readonly hour: number,
  ) {}
}
defineValue(Version, { key: ({ major }) => [major] });

/** Its getter reads a private field and a public one, which a step may replace or a callback change. */
class Rich {
  #extra: unknown;
  constructor({ inherited, ...fields }) {
    this.#extra = inherited;
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  }
  get inherited() {
    return this.#extra ?? this.a;
  }
}

configure({ enforceActions: 'never' });

class Store {
  constructor({ inherited: _, ...fields }) {
    const ordinary = Object.entries(fields).filter(([name]) => !(name in Object.prototype));
    extendObservable(this, Object.fromEntries(ordinary), {}, { deep: false });
    makeObservable(this, { inherited: true });
  }
  get inherited() {
    return this.a;
  }
  describe() {}
}

const PATHS = ['a', 'b', 's', 't', 'm', 'd', 'g', 'f', 'xs', 'o', 'v', 'account', 'stack'];
const schema = new mongoose.Schema({}, { _id: false, id: false, versionKey: false });
schema.add(Object.fromEntries(PATHS.map((name) => [name, mongoose.Schema.Types.Mixed])));
schema.virtual('inherited').get(function () {
  return this.a;
});
const Doc = mongoose.model('Doc', schema);

/** The values are put in as they are, where Mongoose would copy some. */
function doc(fields) {
  const made = new Doc();
  for (const name of PATHS) if (Object.hasOwn(fields, name)) made._doc[name] = fields[name];
  return made;
}

export const APPLICATION = {
  Rich,
  Store,
  doc,
  Version,
  Decimal,
  Big,
  dayjs,
  luxon: (time, zone) => DateTime.fromMillis(time, { zone }),
  instant: (time) => Temporal.Instant.fromEpochMilliseconds(time),
  day: (day) => new Temporal.PlainDate(2024, 1, day),
  hex: (digit) => String(digit).repeat(24),
  objectId: (digit) => new ObjectId(String(digit).repeat(24)),
};

/** What a value object stands for, by its library's own means. The fuzzer's are all small enough for this to be exact. */
export function standsFor(value) {
  if (value instanceof Decimal || value instanceof Big) return value.toNumber();
  if (value instanceof ObjectId) return value.toHexString();
  if (dayjs.isDayjs(value)) return value.toDate();
  if (DateTime.isDateTime(value)) return value.toJSDate();
  if (value instanceof Temporal.Instant) return new Date(value.epochMilliseconds);
  // These meet only their own kind.
  if (value instanceof Temporal.PlainDate) return new Date(1e6 + value.day);
  return value instanceof Version ? new Date(2e6 + value.major) : value;
}
