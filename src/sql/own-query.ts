import { shorten } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { badArgument } from '../query/arguments.js';
import { isDate, isObject } from '../values/kinds.js';
import { isName } from './dialects/dialect.js';
import { type Placeholder, type Syntax, splitQuery } from './placeholders.js';
import type { Statement } from './statement.js';
import type { DatabaseTable } from './table.js';
import { list, raw, SQL, type Sql } from './tree/sql.js';

/** A value that is not missing. */
export type Present = string | number | bigint | boolean | Date;

type QueryParameter = Present | null | undefined | readonly (Present | null)[];

/** The values of a query's placeholders: in order, or by name. */
export type QueryParameters = readonly QueryParameter[] | Readonly<Record<string, QueryParameter>>;

/** How an engine takes the user's own SQL. */
export interface OwnSql extends Syntax {
  parameter(value: Present, statement: Statement): Sql;
  /** Whether a value may decide the result's types, as the name of a file does. */
  readonly typesFollowValues?: boolean;
  readonly array?: (items: readonly (Present | null)[], statement: Statement) => Sql;
}

/** The user's own SELECT as a table. Its values become parameters of the statement that it is part of. */
export function ownQuery(
  sql: unknown,
  parameters: unknown,
  own: OwnSql,
): Pick<DatabaseTable, 'label' | 'mentions' | 'hasFixedTypes' | 'from'> {
  if (!isName(sql)) throw badArgument('query', 'the SQL', sql, 'Pass the text of a SELECT.');
  if (!isObject(parameters)) {
    throw badArgument('query', 'the list of parameters', parameters, 'Pass an array, even for one value.');
  }
  const pieces = splitQuery(sql, own);
  const values = new Map<Placeholder['key'], QueryParameter>();
  for (const piece of pieces) {
    if (typeof piece !== 'string') values.set(piece.key, readValue(piece, parameters, own));
  }
  const spare = Array.isArray(parameters) ? parameters.findIndex((_, index) => !values.has(index + 1)) : -1;
  if (spare >= 0) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `query: no placeholder takes parameter ${spare + 1}. Remove it, or write the placeholder as this database does.`,
    );
  }

  function from(statement: Statement): Sql {
    const written = new Map([...values].map(([key, value]) => [key, parameterSql(value, own, statement)]));
    const parts = pieces.map((piece) => (typeof piece === 'string' ? raw(piece) : (written.get(piece.key) as Sql)));
    return SQL`(${list(parts, '')})`;
  }
  // These may be tables, which a subquery of the same name would hide.
  const mentions = sql.match(/\b_*step\d+\b/gi) ?? [];
  return {
    label: `query ${JSON.stringify(shorten(sql.trim().replace(/\s+/g, ' '), 60))}`,
    mentions,
    hasFixedTypes: !own.typesFollowValues,
    from,
  };
}

/** A copy, since the query may run after the caller has changed a date or an array. */
function readValue({ text, key }: Placeholder, parameters: object, own: OwnSql): QueryParameter {
  const isByPosition = typeof key === 'number';
  const place = isByPosition ? key - 1 : key;
  if (Array.isArray(parameters) !== isByPosition || !Object.hasOwn(parameters, place)) {
    const fix = isByPosition ? `an array with a value at position ${key}` : `an object with the field ${key}`;
    throw new QuernError('BAD_ARGUMENT', `query: the placeholder ${text} has no value. Pass ${fix}.`);
  }
  const plain = (value: unknown): Present | null => {
    if (value === null || value === undefined) return null;
    if (isDate(value) && !Number.isNaN(value.getTime())) return new Date(value);
    if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return value as Present;
    const kinds = `text, a number, a bigint, a boolean, a valid date${own.array ? ', an array of those' : ''} or null`;
    throw badArgument('query', `the value of ${text}`, value, `Pass ${kinds}.`);
  };
  const value: unknown = Reflect.get(parameters, place);
  return Array.isArray(value) && own.array !== undefined ? Array.from(value, plain) : plain(value);
}

function parameterSql(value: QueryParameter, own: OwnSql, statement: Statement): Sql {
  if (value === null || value === undefined) return SQL`NULL`;
  if (Array.isArray(value) && own.array !== undefined) return own.array(value, statement);
  return own.parameter(value as Present, statement);
}
