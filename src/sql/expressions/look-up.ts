import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { list, SQL, type Sql } from '../tree/sql.js';
import { all, not, type Truth } from '../values/condition.js';
import { choose, merge, readField } from '../values/merge.js';
import {
  constant,
  describeValue,
  expand,
  isComposite,
  isMissing,
  kindOf,
  nullWhen,
  type Scalar,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { isNotANumber } from './compare.js';

/** The engine tries the keys one after the other, for each row. */
const MAX_ENTRIES = 1000;

type Entries = ReadonlyMap<unknown, Value>;

/** `object?.[key]`, where the key depends on the row. Only the object's own fields are found. */
export function lookUpField(object: Value, key: Value, statement: Statement): Value {
  if (isMissing(object) === true) return UNDEFINED;
  const table = expand(object);
  if (!isComposite(table)) {
    const what =
      table.type === 'constant' && kindOf(table) === undefined ? 'an instance of a class' : describeValue(table);
    throw unsupported(`a look-up in ${what}`, 'Use a plain object, an array or a Map');
  }
  if (key.type !== 'scalar' || key.kind === 'date' || (table.type === 'array' && key.kind === 'string')) {
    throw unsupported(`using ${describeValue(key)} as a key of ${describeValue(table)}`);
  }
  const entries = new Map<unknown, Value>();
  for (const name of table.fields.keys()) {
    for (const each of keysNamed(name, key)) entries.set(each, readField(table, name, statement).value);
  }
  return pick(entries, key, statement);
}

/** The values of a key's kind that JavaScript turns into a name. */
function keysNamed(name: string, { kind }: Scalar): unknown[] {
  const whole = kind === 'bigint' && /^-?\d+$/.test(name) ? [BigInt(name)] : [];
  return [name, Number(name), ...whole, true, false, null, undefined].filter((key) => String(key) === name);
}

/** `map.get(key)`. */
export function lookUpKey(map: ReadonlyMap<unknown, unknown>, key: Value, statement: Statement): Value {
  if (key.type === 'constant') return constant(map.get(key.value));
  if (key.type !== 'scalar' || key.kind === 'date') {
    throw unsupported(`comparing ${describeValue(key)} by identity`, "Use text or numbers as the Map's keys");
  }
  return pick(new Map(Array.from(map, ([each, value]) => [each, constant(value)])), key, statement);
}

function pick(entries: Entries, key: Scalar, statement: Statement): Value {
  const ordinary = [...entries].filter(([each]) => kindOf(constant(each)) === key.kind && !Number.isNaN(each));
  if (ordinary.length > MAX_ENTRIES) {
    throw new Refusal(`a look-up has ${ordinary.length} entries, and the most is ${MAX_ENTRIES}`, 'Use a join');
  }
  const subject = statement.typed(key).sql;
  const keys = ordinary.map(([each]) => statement.typed(constant(each)).sql);
  const byKey = (pieces: readonly Sql[]): Sql => {
    const arms = keys.map((each, index) => SQL`WHEN ${each} THEN ${pieces[index] as Sql}`);
    return SQL`CASE ${subject} ${list(arms, ' ')} END`;
  };
  // The last alternative is for a key that is not there. Its pieces are NULL or false, as the CASE then is.
  const found = merge([...ordinary.map(([, value]) => value), UNDEFINED], byKey, statement);

  // Equality does not find these keys on every engine.
  const special: [unknown, Truth][] = [
    [Number.NaN, key.kind === 'number' && isNotANumber(key, statement)],
    [undefined, all([isMissing(key), not(nullWhen(key))])],
    [null, all([isMissing(key), nullWhen(key)])],
  ];
  return special.reduce(
    (others, [each, isKey]) =>
      entries.has(each) ? choose(isKey, entries.get(each) as Value, others, statement) : others,
    found,
  );
}
