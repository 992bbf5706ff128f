import { type Dialect, quoteName } from '../dialects/dialect.js';
import type { ParameterValue } from '../dialects/parameters.js';
import { uniqueNames } from './names.js';
import { column, type FromItem, type Output, orderBy, type Select, type Sql, type SqlQuery } from './sql.js';
import { readersOf } from './walk.js';

/** A statement's text, and the id of the parameter that each of its placeholders stands for. */
export interface Printed {
  readonly sql: string;
  readonly parameterIds: readonly number[];
}

const LINE_WIDTH = 100;
const JOIN_WORDS = { inner: 'JOIN', left: 'LEFT JOIN', full: 'FULL JOIN', cross: 'CROSS JOIN' };

/** The one place where the tree becomes text. `values` are read only for a dialect that writes them as literals. */
export function print(
  query: SqlQuery,
  dialect: Dialect,
  values: readonly ParameterValue[],
  checksTypes: boolean,
): Printed {
  const printer = new Printer(query, dialect, values, checksTypes);
  return { sql: printer.statement(), parameterIds: printer.parameterIds };
}

/** It prints in the order of the text, since that is the order of `?` placeholders. */
class Printer {
  readonly parameterIds: number[] = [];
  /** By the key of a subquery's column. */
  private readonly names = new Map<string, string>();
  /** The subqueries that are left are numbered afresh. */
  private readonly subqueryNames: ReadonlyMap<string, string>;
  /** Those that have yet to be printed. */
  private readonly typeChecks: Map<string, Sql>;
  private readonly placeholders = new Map<number, string>();

  constructor(
    private readonly query: SqlQuery,
    private readonly dialect: Dialect,
    private readonly values: readonly ParameterValue[],
    checksTypes: boolean,
  ) {
    this.typeChecks = new Map(checksTypes ? query.typeChecks : []);
    const names = [...query.subqueries.keys()];
    this.subqueryNames = new Map(names.map((name, index) => [name, name.replace(/\d+$/, String(index + 1))]));
  }

  statement(): string {
    const readers = readersOf(this.query);
    const definitions = [...this.query.subqueries].map(([name, selects]) => {
      const { columns } = selects[0] as Select;
      const names = this.namesOf(columns);
      for (const [index, { id }] of columns.entries()) this.names.set(column(name, id).key, names[index] as string);
      const lines = selects.flatMap((select, index) => [
        ...(index === 0 ? [] : ['UNION ALL']),
        ...this.select(select, names),
      ]);
      const isShared = this.dialect.materializes !== false && (readers.get(name) ?? 0) > 1;
      return `${this.sourceName(name)} AS ${isShared ? 'MATERIALIZED ' : ''}(\n  ${lines.join('\n  ')}\n)`;
    });
    const result = this.select(this.query.result, this.namesOf(this.query.result.columns)).join('\n');
    return definitions.length === 0 ? result : `WITH ${definitions.join(', ')}\n${result}`;
  }

  private sourceName(name: string): string {
    return this.subqueryNames.get(name) ?? name;
  }

  private namesOf(columns: readonly Output[]): string[] {
    return uniqueNames(columns.map(({ id, value, label }) => label ?? this.ownName(value) ?? id));
  }

  /** The name that a column has without AS. */
  private ownName(value: Sql): string | undefined {
    return value.op === 'column' ? (this.names.get(value.key) ?? value.name) : undefined;
  }

  private select(select: Select, names: readonly string[] = []): string[] {
    const { from, groupBy = [], having = [], orderBy: keys = [], page } = select;
    const columns = select.columns.map(({ value }, index) => {
      const name = names[index];
      return `${this.bare(value)}${name === undefined || name === this.ownName(value) ? '' : ` AS ${quoteName(name)}`}`;
    });
    const where = [...select.where, ...from.flatMap(({ name }) => this.typeChecks.get(name) ?? [])];
    for (const { name } of from) this.typeChecks.delete(name);
    return [
      ...selectLines(columns),
      ...from.map((source) => this.source(source)),
      ...this.conditions('WHERE', where),
      ...(groupBy.length === 0 ? [] : [`GROUP BY ${groupBy.map((key) => this.bare(key)).join(', ')}`]),
      ...this.conditions('HAVING', having),
      ...(keys.length === 0 ? [] : [this.expression(orderBy(keys))]),
      ...(page === undefined ? [] : this.dialect.page(page.offset, page.count)),
    ];
  }

  private source({ name, table, columns, join, on = [] }: FromItem): string {
    const alias = columns === undefined ? name : `${name} (${columns.map(quoteName).join(', ')})`;
    const item = table === undefined ? this.sourceName(name) : `${this.expression(table)} AS ${alias}`;
    if (join === undefined) return `FROM ${item}`;
    const condition = join === 'cross' ? '' : ` ON ${this.conjuncts(on).join(' AND ') || 'true'}`;
    return `${JOIN_WORDS[join]} ${item}${condition}`;
  }

  private conditions(word: string, conditions: readonly Sql[]): string[] {
    return this.conjuncts(conditions).map((text, index) => `${index === 0 ? word : '  AND'} ${text}`);
  }

  private conjuncts(conditions: readonly Sql[]): string[] {
    return conditions.flatMap((part) => (part.op === 'and' ? this.conjuncts(part.parts) : [this.expression(part)]));
  }

  /** An expression in a place where it needs no parentheses. */
  private bare(node: Sql): string {
    if (node.op === 'parentheses') return this.bare(node.parts[0] as Sql);
    if (node.op !== 'and' && node.op !== 'or') return this.expression(node);
    return node.parts.map((part) => this.expression(part)).join(` ${node.op.toUpperCase()} `);
  }

  private expression(node: Sql): string {
    const [first] = node.parts as [Sql];
    switch (node.op) {
      case 'text':
        return node.texts.reduce((text, next, index) => text + this.expression(node.parts[index - 1] as Sql) + next);
      case 'column':
        return `${this.sourceName(node.source)}.${quoteName(this.ownName(node) as string)}`;
      case 'parameter':
        return this.parameter(node.id);
      case 'call': {
        const own = this.dialect.functions[node.name] ?? node.name;
        if (typeof own !== 'string') return this.expression(own(...node.parts));
        return `${own}(${node.parts.map((part) => this.bare(part)).join(', ')})`;
      }
      case 'cast': {
        const own = this.dialect.cast?.(first, node.type);
        return own === undefined ? `CAST(${this.bare(first)} AS ${node.type})` : this.expression(own);
      }
      case 'parentheses':
      case 'and':
      case 'or':
        return `(${this.bare(node)})`;
      case 'aggregate':
      case 'window':
      case 'lambda':
        return this.expression(first);
      case 'select':
        return `(${this.select(node.select)
          .map((line) => line.trimStart())
          .join(' ')})`;
    }
  }

  private parameter(id: number): string {
    const { literal, placeholder } = this.dialect;
    if (literal !== undefined) return literal(this.values[id] as ParameterValue);
    const text = this.placeholders.get(id) ?? placeholder(this.parameterIds.push(id));
    // A bare `?` cannot be used again, so its value is sent again.
    if (text !== '?') this.placeholders.set(id, text);
    return text;
  }
}

/** A SELECT clause: on one line if it is short, and otherwise with a line for each column. */
function selectLines(columns: readonly string[]): string[] {
  const line = `SELECT ${columns.join(', ') || '1'}`;
  if (line.length <= LINE_WIDTH || columns.length === 1) return [line];
  return ['SELECT', ...columns.map((column, index) => `  ${column}${index < columns.length - 1 ? ',' : ''}`)];
}
