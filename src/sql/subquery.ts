import { moveValue, type Value } from './values/value.js';

/** One SELECT, or several joined by UNION ALL. Columns are added as later steps ask for them. */
export class Subquery {
  private readonly columns = new Map<string, { readonly alias: string; readonly branches: readonly string[] }>();

  /** `branches` holds the clauses of each SELECT from FROM on. `folded` is a subquery whose rows this makes one of. */
  constructor(
    readonly name: string,
    private readonly branches: readonly (readonly string[])[],
    private readonly folded?: Subquery,
  ) {}

  /** Selects an expression, and gives the SQL by which later steps read it. */
  add(sql: string): string {
    return this.addToEach([sql]);
  }

  /** As `add`, with one expression for each SELECT of a union. */
  addToEach(branches: readonly string[]): string {
    const key = branches.join('\n');
    const column = this.columns.get(key) ?? { alias: `c${this.columns.size + 1}`, branches };
    this.columns.set(key, column);
    return `${this.name}.${column.alias}`;
  }

  /** Selects all that a value is made of, and describes it as later steps see it. */
  carry(value: Value): Value {
    return moveValue(value, (sql) => this.add(sql));
  }

  /** The lines of SQL, with only the columns that `used` refers to. */
  lines(used: ReadonlySet<string>): string[] {
    const columns = [...this.columns.values()].filter(({ alias }) => used.has(`${this.name}.${alias}`));
    return this.branches.flatMap((clauses, branch) => {
      const selected = columns.map(({ alias, branches }) => `${branches[branch]} AS ${alias}`);
      if (this.lacksAggregate(selected)) selected.push('count(*)');
      return [...(branch === 0 ? [] : ['UNION ALL']), ...selectLines(selected), ...clauses];
    });
  }

  /** Without GROUP BY, only an aggregate among the columns makes a SELECT give one row. */
  private lacksAggregate(selected: readonly string[]): boolean {
    const { folded } = this;
    return folded !== undefined && !selected.some((sql) => sql.includes('count(*)') || sql.includes(`${folded.name}.`));
  }
}

const LINE_WIDTH = 100;

/**
 * A SELECT clause: on one line if it is short, and otherwise with a line for each column.
 * @example selectLines(['a', 'b']) // ['SELECT a, b']
 */
export function selectLines(columns: readonly string[]): string[] {
  const line = `SELECT ${columns.join(', ') || '1'}`;
  if (line.length <= LINE_WIDTH || columns.length === 1) return [line];
  return ['SELECT', ...columns.map((column, index) => `  ${column}${index < columns.length - 1 ? ',' : ''}`)];
}
