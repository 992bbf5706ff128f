import type { Args } from '../../planner/expr/param.js';
import { showValue } from '../../planner/show-value.js';
import type { ColumnKind } from '../values/columns.js';
import { isDate } from '../values/kinds.js';
import { Assumptions } from './assumptions.js';
import type { Dialect } from './dialects/dialect.js';
import type { ParameterValue } from './dialects/parameters.js';
import { Finished } from './finished.js';
import { Inputs } from './inputs.js';
import { Refusal, unsupported } from './refusal.js';
import { Subquery } from './subquery.js';
import { flattened } from './tree/flatten.js';
import { withIndexedPage } from './tree/indexed-pages.js';
import { pruned, withAggregate } from './tree/prune.js';
import { type Clauses, cast, type Output, raw, type Select, SQL, type Sql } from './tree/sql.js';
import { inReadingOrder } from './tree/walk.js';
import { describeValue, kindOf, type Scalar, scalar, type Value } from './values/value.js';

export type { SqlStatement } from './finished.js';

const MAX_PARAMETERS = 65_535;
const MAX_INT32 = 2 ** 31 - 1;

/** The SQL of one query while it is being written: its subqueries and its parameters. */
export class Statement {
  readonly inputs: Inputs;
  readonly assumptions = new Assumptions();
  /** How many passes over lists the expression that is being translated is inside. */
  loopDepth = 0;
  private readonly subqueries: Subquery[] = [];
  private readonly keptApart = new Set<string>();
  private readonly prefix: string;

  /** No subquery gets one of the `tableNames`, since it would hide that table. */
  constructor(
    readonly dialect: Dialect,
    args: Args,
    tableNames: readonly string[] = [],
  ) {
    this.inputs = new Inputs(args);
    let prefix = 'step';
    while (tableNames.some((name) => name.toLowerCase().startsWith(prefix))) prefix = `_${prefix}`;
    this.prefix = prefix;
  }

  /** The run's values. Outside an expression, prefer `inputs.fixed`: reading them there keeps the statement uncached. */
  get args(): Args {
    return this.inputs.args;
  }

  /** A fresh name for one use of a table. */
  tableAlias(): string {
    return `t${this.inputs.nameNumber()}`;
  }

  /** Starts a subquery. */
  subquery(branches: readonly Clauses[]): Subquery {
    const subquery = new Subquery(`${this.prefix}${this.subqueries.length + 1}`, branches, () =>
      this.inputs.noteChange(),
    );
    this.inputs.noteChange();
    this.subqueries.push(subquery);
    return subquery;
  }

  /** Keeps a subquery from being merged into the SELECT that reads it. */
  keepApart({ name }: Subquery): void {
    this.keptApart.add(name);
  }

  /** A parameter whose type the engine infers. */
  readonly parameter = (value: ParameterValue): Sql => this.inputs.parameter(sendable(value));

  /** A parameter of an SQL type. Equal values share one. */
  cast(value: ParameterValue, type: string): Sql {
    return this.inputs.shared(`${type} ${sendable(value)}`, () => cast(this.parameter(value), type));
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
    if (kind === undefined) throw unsupported(`using ${describeValue(value)} as a plain value`);
    const type = this.dialect.types[kind];
    if (value.type === 'constant') {
      const known = (isDate(value.value) ? value.value.getTime() : value.value) as ParameterValue;
      if (kind === 'date' && Number.isNaN(known)) throw unsupported('an invalid date');
      return scalar(kind, kind === 'boolean' ? raw(String(known)) : this.cast(known, type), {
        mayBeNaN: Number.isNaN(known),
      });
    }
    const piece = value as Scalar;
    this.assumptions.noteUse(piece);
    if (!piece.stored) return piece;
    return { ...piece, sql: this.computed(piece), stored: false, storage: undefined };
  }

  private computed({ kind, sql, storage }: Scalar): Sql {
    if (kind === 'boolean') return sql;
    if (storage?.computed !== undefined) return storage.computed(sql);
    return kind === 'date' ? this.dialect.milliseconds(sql) : cast(sql, this.dialect.types[kind]);
  }

  /** Finishes the statement whose last SELECT has these columns and clauses. */
  finish(columns: readonly Output[], clauses: Clauses): Finished {
    if (this.dialect.literal === undefined && this.inputs.parameters.length > MAX_PARAMETERS) {
      throw new Refusal(`the query has more than ${MAX_PARAMETERS} values`, "Use 'in' for a long list");
    }
    const written = new Map(this.subqueries.map((subquery) => [subquery.name, subquery.selects()]));
    const { subqueries, result } = flattened(
      pruned({ subqueries: inReadingOrder(written), result: { ...clauses, columns } }),
      this.keptApart,
    );
    const completed = new Map<string, readonly Select[]>();
    const add = (selects: readonly Select[]): string => {
      const name = `${this.prefix}${written.size + completed.size + 1}`;
      completed.set(name, selects);
      return name;
    };
    const complete = (select: Select): Select => withIndexedPage(withAggregate(select), this.dialect, add);
    for (const [name, selects] of subqueries) completed.set(name, selects.map(complete));
    const query = { subqueries: completed, result: complete(result) };
    return new Finished({ ...query, typeChecks: this.assumptions.typeChecks(query, this.dialect) }, this.dialect);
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
