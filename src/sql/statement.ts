import type { Args } from '../../planner/expr/param.js';
import { showValue } from '../../planner/show-value.js';
import type { ColumnKind } from '../values/columns.js';
import { isDate } from '../values/kinds.js';
import type { Dialect, ParameterValue } from './dialects/dialect.js';
import { Refusal, unsupported } from './refusal.js';
import { Subquery } from './subquery.js';
import { print } from './tree/print.js';
import { pruned } from './tree/prune.js';
import { type Clauses, cast, make, raw, SQL, type Sql } from './tree/sql.js';
import { describe, kindOf, type Scalar, scalar, type Value } from './values/value.js';

/**
 * A statement as a driver takes it. Trino has no parameters, so there the values are escaped literals in `sql`.
 * @example const { sql, parameters }: SqlStatement = toSql(query);
 */
export interface SqlStatement {
  readonly sql: string;
  /** The values of `$1`, `$2` and so on. */
  readonly parameters: (string | number | bigint | boolean)[];
}

const MAX_PARAMETERS = 65_535;
const MAX_INT32 = 2 ** 31 - 1;

/** The SQL of one query while it is being written: its subqueries and its parameters. */
export class Statement {
  private readonly subqueries: Subquery[] = [];
  private readonly parameters: ParameterValue[] = [];
  private readonly casts = new Map<string, Sql>();
  private readonly prefix: string;
  private tableCount = 0;

  /** No subquery gets one of the `tableNames`, since it would hide that table. */
  constructor(
    readonly dialect: Dialect,
    readonly args: Args,
    tableNames: readonly string[] = [],
  ) {
    let prefix = 'step';
    while (tableNames.some((name) => name.toLowerCase().startsWith(prefix))) prefix = `_${prefix}`;
    this.prefix = prefix;
  }

  /** A fresh name for one use of a table. */
  tableAlias(): string {
    return `t${++this.tableCount}`;
  }

  /** Starts a subquery. It may read only those that were started before it. */
  subquery(branches: readonly Clauses[]): Subquery {
    const subquery = new Subquery(`${this.prefix}${this.subqueries.length + 1}`, branches);
    this.subqueries.push(subquery);
    return subquery;
  }

  /** A parameter whose type the engine infers. */
  readonly parameter = (value: ParameterValue): Sql =>
    make({ op: 'parameter', id: this.parameters.push(sendable(value)) - 1 });

  /** A parameter of an SQL type. Equal values share one. */
  cast(value: ParameterValue, type: string): Sql {
    const key = `${type} ${sendable(value)}`;
    const sql = this.casts.get(key) ?? cast(this.parameter(value), type);
    this.casts.set(key, sql);
    return sql;
  }

  /** A number of Quern's own as a double. Users' numbers are parameters. */
  double(value: number): Sql {
    return this.dialect.double(value);
  }

  /** SQL of any numeric type as a double. */
  toDouble(sql: Sql): Sql {
    return cast(sql, this.dialect.types.number);
  }

  /** A missing value of a kind. */
  missing(kind: ColumnKind): Scalar {
    return scalar(kind, cast(SQL`NULL`, this.dialect.types[kind]), { optional: true, mayBeNaN: false });
  }

  /** A scalar or constant in the dialect's type for its kind, in which computing with it means the same everywhere. */
  typed(value: Value): Scalar {
    const kind = kindOf(value);
    if (kind === undefined) throw unsupported(`using ${describe(value)} as a plain value`);
    const type = this.dialect.types[kind];
    if (value.type === 'constant') {
      const known = (isDate(value.value) ? value.value.getTime() : value.value) as ParameterValue;
      if (kind === 'date' && Number.isNaN(known)) throw unsupported('an invalid date');
      return scalar(kind, kind === 'boolean' ? raw(String(known)) : this.cast(known, type), {
        mayBeNaN: Number.isNaN(known),
      });
    }
    const piece = value as Scalar;
    if (!piece.stored) return piece;
    if (kind === 'boolean') return { ...piece, stored: false };
    const sql = kind === 'date' ? this.dialect.milliseconds(piece.sql) : cast(piece.sql, type);
    return { ...piece, sql, stored: false };
  }

  /** Finishes the statement whose last SELECT has these cells and clauses. */
  finish(cells: readonly Sql[], clauses: Clauses): SqlStatement {
    const subqueries = new Map(this.subqueries.map((subquery) => [subquery.name, subquery.selects()]));
    const result = { ...clauses, columns: cells.map((value, index) => ({ id: `c${index + 1}`, value })) };
    const { sql, parameterIds } = print(pruned({ subqueries, result }), this.dialect, this.parameters);
    const parameters = parameterIds.map((id) => this.parameters[id] as ParameterValue);
    if (parameters.length > MAX_PARAMETERS) {
      throw new Refusal(`the query has more than ${MAX_PARAMETERS} values`, "Use 'in' for a long list");
    }
    return { sql, parameters };
  }
}

/** Drivers lose the sign of zero and guess wrong types for large numbers, so those go as text, inside their cast. */
function sendable(value: ParameterValue): ParameterValue {
  if (typeof value === 'string') return wellFormed(value);
  if (typeof value !== 'number') return value;
  if (Object.is(value, -0)) return '-0';
  return Math.abs(value) <= MAX_INT32 ? value : String(value);
}

/** Refuses text with half a surrogate pair, which would reach the engine as another character. */
export function wellFormed(text: string): string {
  if (/\p{Surrogate}/u.test(text)) throw unsupported(`the text ${showValue(text)}, which has a lone surrogate,`);
  return text;
}
