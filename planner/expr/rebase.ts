import { type Expr, type FieldExpr, field, makesDate, type SortKey } from './expr.js';
import { forPresentRow, type Origins } from './origin.js';
import type { Reads } from './reads.js';
import { usageOf, usageOfKeys } from './usage.js';

/** How the rows that a step gives relate to the rows that it takes. */
export interface Reshaping {
  readonly origins: Origins;
  /** Whether it starts from a copy of the input row, which therefore is an object with the same fields. */
  readonly copiesRow: boolean;
  /** The input's name for a field that is copied as it is, and so may be one that is not enumerable. */
  readonly copiedFrom?: (name: string) => string | undefined;
}

/**
 * The first field among `reads` that cannot be had without running the step. If the reader `runsCode`, that includes
 * the result of `startOf`: computing it again gives another `Date` object, and the code could notice.
 */
export function firstComputedField(
  reads: Exclude<Reads, 'everything'>,
  { origins }: Reshaping,
  runsCode: boolean,
): string | undefined {
  const isComputed = (origin: Expr | undefined): boolean => origin === undefined || (runsCode && makesDate(origin));
  return reads === 'nothing' ? undefined : [...reads].find((name) => isComputed(origins(name)));
}

/**
 * Turns an expression on a step's output into one with the same value on its input. Every field that it reads must
 * have an origin. A closure is never rebuilt: it is called on a stand-in that has just the fields it reads.
 */
export function rebase(given: Expr, reshaping: Reshaping): Expr {
  const inner = (part: Expr): Expr => rebase(part, reshaping);
  // The step's rows are objects.
  const expr = given.kind === 'term' ? forPresentRow(given) : given;
  switch (expr.kind) {
    case 'field':
      return rebasePath(expr, reshaping);
    case 'spreadField': {
      const copied = reshaping.copiedFrom?.(expr.name);
      return copied === undefined ? rebasePath(field(expr.name), reshaping) : { kind: expr.kind, name: copied };
    }
    case 'test':
      return { ...expr, subject: inner(expr.subject) };
    case 'and':
    case 'or':
      return { kind: expr.kind, parts: expr.parts.map(inner) };
    case 'not':
      return { kind: 'not', part: inner(expr.part) };
    case 'search':
      return { ...expr, fields: expr.fields.map(inner) };
    case 'calendar':
      return { ...expr, of: inner(expr.of) };
    case 'on':
      return { ...expr, row: inner(expr.row) };
    case 'record':
      return { ...expr, fields: expr.fields.map(({ name, value }) => ({ name, value: inner(value) })) };
    case 'call':
    case 'term': {
      const row = standIn(usageOf(expr).reads, reshaping);
      return row === undefined ? expr : { kind: 'on', row, value: expr };
    }
  }
}

/** `rebase` for a sort key. A comparator of whole rows compares stand-ins instead. */
export function rebaseKey(key: SortKey, reshaping: Reshaping): SortKey {
  const comparesRows = key.by.kind === 'field' && key.by.path.length === 0;
  const by = comparesRows ? standIn(usageOfKeys([key]).reads, reshaping) : rebase(key.by, reshaping);
  return by === undefined ? key : { ...key, by };
}

function rebasePath({ path }: FieldExpr, { origins }: Reshaping): Expr {
  const [name, ...rest] = path;
  const origin = origins(name as string) as Expr;
  if (origin.kind === 'field') return field(...origin.path, ...rest);
  return rest.length === 0 ? origin : { kind: 'on', row: origin, value: field(...rest) };
}

/** Gives `undefined` where the input row itself will do. */
function standIn(reads: Reads, { origins, copiesRow, copiedFrom }: Reshaping): Expr | undefined {
  if (typeof reads === 'string') return undefined;
  const fields = [...reads].map((name) => ({ name, value: origins(name) as Expr }));
  const isUnchanged = fields.every(
    ({ name, value }) => value.kind === 'field' && value.path.length === 1 && value.path[0] === name,
  );
  if (copiesRow && isUnchanged) return undefined;
  // Copying a row does not throw for a getter that fails, and the callback may read that field only under a condition.
  // So the stand-in must not throw until the field is read.
  const mayRunGetters = fields.some(({ name }) => copiedFrom?.(name) !== undefined);
  return { kind: 'record', fields, ...(mayRunGetters && { defersErrors: true }) };
}
