/**
 * An SQL expression. Whatever a pass must know about has a node of its own, and the syntax between those is `text`.
 * Nodes never change, so one may be used in many places.
 */
export type Sql = Node & {
  readonly parts: readonly Sql[];
  /** Equal for equal expressions, and about as long as the printed one. */
  readonly key: string;
};

type Node =
  /** There is one more text than there are parts. */
  | { readonly op: 'text'; readonly texts: readonly string[] }
  /** `source` is the alias of a table or the name of a subquery. */
  | { readonly op: 'column'; readonly source: string; readonly name: string }
  | { readonly op: 'parameter'; readonly id: number }
  | { readonly op: 'call'; readonly name: string }
  | { readonly op: 'cast'; readonly type: string }
  /** The printer leaves out the parentheses of these three where a clause needs none. */
  | { readonly op: 'parentheses' | 'and' | 'or' }
  /** These mark their one part as folding the rows of a group, or of a window. */
  | { readonly op: 'aggregate' | 'window' }
  /** This marks its one part as a function that is called for each item of an array. */
  | { readonly op: 'lambda' }
  /** A SELECT inside an expression. It may read the columns around it. */
  | { readonly op: 'select'; readonly select: Select };

export interface Select {
  readonly columns: readonly Output[];
  readonly from: readonly FromItem[];
  readonly where: readonly Sql[];
  /** With no keys, all the rows make one group. */
  readonly groupBy?: readonly Sql[] | undefined;
  readonly having?: readonly Sql[] | undefined;
  readonly orderBy?: readonly SqlOrderKey[] | undefined;
  readonly page?: Paging | undefined;
}

/** The clauses of a SELECT from FROM on. */
export type Clauses = Omit<Select, 'columns'>;

export interface Output {
  /** What `column` nodes call it. */
  readonly id: string;
  readonly value: Sql;
  /** The name that a reader would like to see. */
  readonly label?: string | undefined;
}

/** One item of a FROM clause. All but the first have a `join`. */
export interface FromItem {
  readonly name: string;
  /** What `name` is an alias of. Without it, `name` is one of the statement's subqueries. */
  readonly table?: Sql;
  /** The names that the alias gives to the columns of `table`. */
  readonly columns?: readonly string[];
  /** Whether `table` is just the name of a table or view. */
  readonly isNamed?: boolean;
  readonly join?: 'inner' | 'left' | 'full' | 'cross' | undefined;
  readonly on?: readonly Sql[] | undefined;
}

export interface SqlOrderKey {
  readonly by: Sql;
  readonly descending: boolean;
  /** Unset for a key that is never NULL. */
  readonly nulls?: 'first' | 'last' | undefined;
  /** For a key that no plain index has: the column by whose index the rows of a page can be found. */
  readonly indexed?:
    | { readonly column: Sql; readonly kind: IndexedKind; readonly optional: boolean; readonly missingFirst: boolean }
    | undefined;
}

/** A float, or a decimal or time that may be finer than the value that it is read as. */
export type IndexedKind = 'float' | 'decimal' | 'time';

export interface Paging {
  readonly offset: number;
  readonly count: number;
}

/** A whole statement. Each subquery is one SELECT or a UNION ALL of several, and reads only those before it. */
export interface SqlQuery {
  readonly subqueries: ReadonlyMap<string, readonly Select[]>;
  readonly result: Select;
  /** By a table's alias: a condition that is true, but fails to compile if its types are not those that were assumed. */
  readonly typeChecks?: ReadonlyMap<string, Sql>;
}

/** Keys set their structure apart by NULs, which no name or text of a statement holds. */
function keyOf(node: Node, parts: readonly Sql[]): string {
  if (node.op === 'column') return `\0${node.source}\0${node.name}\0`;
  if (node.op === 'parameter') return `\0$${node.id}\0`;
  if (node.op === 'select') return `\0(${JSON.stringify(node.select, (_, part) => part?.key ?? part)}\0)`;
  if (node.op === 'text') {
    return parts.reduce((key, part, index) => key + part.key + node.texts[index + 1], node.texts[0] as string);
  }
  const name = node.op === 'call' ? node.name : node.op === 'cast' ? node.type : node.op;
  return `${parts.reduce((key, part) => `${key}\0,${part.key}`, `\0(${name}`)}\0)`;
}

/** Completes a new object in place, since copying it would be much of the cost of a cached run. */
export function make(node: Node, parts: readonly Sql[] = []): Sql {
  const made = node as Node & { parts: readonly Sql[]; key: string };
  made.parts = parts;
  made.key = keyOf(node, parts);
  return made;
}

/** Syntax that every engine shares, around other expressions. Numbers in it are Quern's own; users' are parameters. */
export function SQL(texts: TemplateStringsArray, ...parts: readonly (Sql | number)[]): Sql {
  return make(
    { op: 'text', texts },
    parts.map((part) => (typeof part === 'number' ? raw(String(part)) : part)),
  );
}

/** Text that is printed as it is: a keyword, or something already quoted. */
export function raw(text: string): Sql {
  return make({ op: 'text', texts: [text] });
}

export const TRUE = raw('true');
export const FALSE = raw('false');

export function list(items: readonly Sql[], separator = ', '): Sql {
  const between = items.map((_, index) => (index === 0 ? '' : separator));
  return make({ op: 'text', texts: [...between, ''] }, items);
}

export function column(source: string, name: string): Sql {
  return make({ op: 'column', source, name });
}

/** A call of a function, which a dialect may rename or write in its own way. */
export function call(name: string, ...args: readonly Sql[]): Sql {
  return make({ op: 'call', name }, args);
}

export function cast(value: Sql, type: string): Sql {
  return make({ op: 'cast', type }, [value]);
}

export function parenthesized(value: Sql): Sql {
  return ['column', 'call', 'parentheses', 'and', 'or'].includes(value.op)
    ? value
    : make({ op: 'parentheses' }, [value]);
}

/** Operands with an operator between them, in parentheses. */
export function infix(operator: string, ...operands: readonly Sql[]): Sql {
  return parenthesized(list(operands, ` ${operator} `));
}

export function connected(op: 'and' | 'or', parts: readonly Sql[]): Sql {
  return make(
    { op },
    parts.flatMap((part) => (part.op === op ? part.parts : [part])),
  );
}

export function caseWhen(arms: readonly (readonly [when: Sql, then: Sql])[], otherwise?: Sql): Sql {
  const written = arms.map(([when, then]) => SQL`WHEN ${when} THEN ${then}`);
  return SQL`CASE ${list(otherwise === undefined ? written : [...written, SQL`ELSE ${otherwise}`], ' ')} END`;
}

/** An expression that calls aggregate functions on the rows of a group. */
export function aggregated(value: Sql): Sql {
  return make({ op: 'aggregate' }, [value]);
}

export const COUNT_ALL = SQL`count(*)`;

/** A call of a window function. `window` is what stands in the parentheses after OVER. */
export function windowed(value: Sql, window: Sql): Sql {
  return make({ op: 'window' }, [SQL`${value} OVER (${window})`]);
}

export function lambdaOf(written: Sql): Sql {
  return make({ op: 'lambda' }, [written]);
}

/** A SELECT in parentheses, for EXISTS, IN or a single value. */
export function nested(select: Select): Sql {
  return make({ op: 'select', select });
}

/** An ORDER BY clause. The direction is always written, since a session may change the default. */
export function orderBy(keys: readonly SqlOrderKey[]): Sql {
  const written = keys.map(({ by, descending, nulls }) => {
    const ending = `${descending ? 'DESC' : 'ASC'}${nulls === undefined ? '' : ` NULLS ${nulls.toUpperCase()}`}`;
    return SQL`${by} ${raw(ending)}`;
  });
  return SQL`ORDER BY ${list(written)}`;
}

/** The expressions without repeats. */
export function distinct(values: readonly Sql[]): Sql[] {
  return [...new Map(values.map((value) => [value.key, value])).values()];
}
