import { type Clauses, column, type Select, type Sql } from './tree/sql.js';
import { moveValue } from './values/relocate.js';
import type { Value } from './values/value.js';

/** One SELECT, or several joined by UNION ALL. Columns are added as later steps ask for them. */
export class Subquery {
  private readonly columns = new Map<
    string,
    { readonly id: string; readonly values: readonly Sql[]; label?: string | undefined }
  >();

  constructor(
    readonly name: string,
    private branches: readonly Clauses[],
    private readonly onChange: () => void,
  ) {}

  /** Selects an expression, and gives the column by which later steps read it. */
  add(value: Sql, label?: string): Sql {
    return this.addToEach([value], label);
  }

  /** As `add`, with one expression for each SELECT of a union. */
  addToEach(values: readonly Sql[], label?: string): Sql {
    const key = values.map((value) => value.key).join('\0;');
    const added = this.columns.get(key) ?? { id: `c${this.columns.size + 1}`, values, label };
    added.label ??= label;
    this.columns.set(key, added);
    this.onChange();
    return column(this.name, added.id);
  }

  /** Selects all that a value is made of, and describes it as later steps see it. */
  carry(value: Value): Value {
    return moveValue(value, (sql, _kind, label) => this.add(sql, label));
  }

  /** Adds a condition on the rows that it reads. */
  restrict(condition: Sql): void {
    this.branches = this.branches.map((clauses) => ({ ...clauses, where: [...clauses.where, condition] }));
    this.onChange();
  }

  selects(): Select[] {
    return this.branches.map((clauses, branch) => ({
      ...clauses,
      columns: [...this.columns.values()].map(({ id, values, label }) => ({ id, label, value: values[branch] as Sql })),
    }));
  }
}
