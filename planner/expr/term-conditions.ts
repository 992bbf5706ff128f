// What a piece of a callback says as a condition. JavaScript converts where `where` does not: '40' > 30 and null < 30.
// So the two mean the same only for a field whose type is known, and otherwise the condition lets more rows pass.

import type { PlainCondition } from '../plan/plain-condition.js';
import type { SourceFieldType } from '../plan/provider.js';
import { fieldAt, placeOfTerm, type RowPlace } from './row-places.js';
import type { Term } from './term.js';

/** A condition that holds for every row that a predicate keeps. With `isSame`, it holds for no other. */
export interface Implied {
  readonly condition: PlainCondition;
  readonly isSame: boolean;
  /** Some of the predicate is left out of the condition, and could do anything. */
  readonly isPartial?: boolean;
}

/** What is known in one run. */
export interface TermScope {
  readonly row: RowPlace;
  typeOf(name: string): SourceFieldType | undefined;
  /** A captured or bound value, if it stays as it is for the whole run. */
  outerValue(root: Term, names: readonly string[]): { readonly value: unknown } | undefined;
}

type Field = NonNullable<ReturnType<typeof fieldAt>>;
type Ordering = keyof typeof OPPOSITE;

const OPPOSITE = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;
const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** The condition that a term implies where it is truthy. */
export function impliedByTerm(term: Term, scope: TermScope): Implied | undefined {
  if (term.kind === 'logical' && term.operator !== '??') {
    const parts = [term.left, term.right].map((part) => impliedByTerm(part, scope));
    return connected(term.operator === '&&' ? 'and' : 'or', parts);
  }
  if (term.kind === 'unary' && term.operator === '!') return negated(impliedByTerm(term.operand, scope));
  if (term.kind === 'binary') return impliedByComparison(term, scope);
  if (term.kind === 'call') return impliedByMethod(term, scope);
  const field = fieldOf(term, scope);
  if (field === undefined || typeAt(field, scope)?.kind !== 'boolean') return undefined;
  return { condition: [field, '=', true], isSame: true };
}

export function connected(kind: 'and' | 'or', parts: readonly (Implied | undefined)[]): Implied | undefined {
  const known = parts.filter((part) => part !== undefined);
  if (known.length < parts.length && (kind === 'or' || known.length === 0)) return undefined;
  const conditions = known.map(({ condition }) => condition);
  const isSame = parts.every((part) => part?.isSame);
  const isPartial = parts.some((part) => part === undefined || part.isPartial);
  if (conditions.length === 1) return { condition: conditions[0] as PlainCondition, isSame, isPartial };
  return { condition: kind === 'and' ? { and: conditions } : { or: conditions }, isSame, isPartial };
}

export function negated(part: Implied | undefined): Implied | undefined {
  return part?.isSame ? { condition: { not: part.condition }, isSame: true } : undefined;
}

function impliedByComparison({ operator, left, right }: Term & { kind: 'binary' }, scope: TermScope) {
  const isFieldFirst = fieldOf(left, scope) !== undefined;
  const field = fieldOf(isFieldFirst ? left : right, scope);
  const operand = knownValue(isFieldFirst ? right : left, scope);
  if (field === undefined || operand === undefined) return undefined;
  const type = typeAt(field, scope);
  switch (operator) {
    case '===':
    case '==':
      return equalTo(field, type, operand.value, operator === '==');
    case '!==':
    case '!=': {
      const equal = equalTo(field, type, operand.value, operator === '!=');
      return equal?.isSame ? { condition: [field, '!=', operand.value ?? null] as const, isSame: true } : undefined;
    }
    case '<':
    case '<=':
    case '>':
    case '>=':
      return ordered(field, type, isFieldFirst ? operator : MIRRORED[operator], operand.value);
    default:
      return undefined;
  }
}

function equalTo(
  field: Field,
  type: SourceFieldType | undefined,
  value: unknown,
  converts: boolean,
): Implied | undefined {
  if (value === null || value === undefined) return { condition: [field, '=', null], isSame: converts };
  const kind = kindOf(value);
  // Two dates are equal to `where`, and never to JavaScript.
  if (kind === undefined || kind === 'date') return undefined;
  const isSame = kind === type?.kind;
  return isSame || !converts ? { condition: [field, '=', value], isSame } : undefined;
}

function ordered(
  field: Field,
  type: SourceFieldType | undefined,
  operator: Ordering,
  value: unknown,
): Implied | undefined {
  const kind = kindOf(value);
  if (kind === undefined || kind === 'boolean') return undefined;
  // The field's type is unknown, and JavaScript converts other types. So the condition drops only the values that have
  // the operand's type and fail the comparison.
  if (type === undefined) return { condition: { not: [field, OPPOSITE[operator], value] }, isSame: false };
  if (type.kind !== kind) return undefined;
  const condition = [field, operator, value] as const;
  if (!type.optional || !holdsForNull(operator, Number(value))) return { condition, isSame: true };
  return { condition: { or: [condition, [field, '=', null]] }, isSame: false };
}

/** JavaScript compares `null` as 0. */
function holdsForNull(operator: Ordering, operand: number): boolean {
  if (operand === 0) return operator.endsWith('=');
  return operator.startsWith('<') ? operand > 0 : operand < 0;
}

function impliedByMethod({ callee, args, optional }: Term & { kind: 'call' }, scope: TermScope): Implied | undefined {
  const [argument] = args;
  if (optional || callee.kind !== 'member' || argument === undefined || args.length > 1) return undefined;
  const { object, name } = callee;

  const text = fieldOf(object, scope);
  if (text !== undefined) {
    const type = typeAt(text, scope);
    const part = knownValue(argument, scope)?.value;
    // The call throws on anything but text.
    if (type?.kind !== 'string' || type.optional || typeof part !== 'string') return undefined;
    const isTest = name === 'startsWith' || name === 'endsWith' || name === 'includes';
    return isTest ? { condition: [text, name, part], isSame: true } : undefined;
  }

  const field = fieldOf(argument, scope);
  const members = field === undefined ? undefined : membersOf(knownValue(object, scope)?.value, name);
  if (field === undefined || members === undefined) return undefined;
  const equals = members.map((member) => equalTo(field, typeAt(field, scope), member, false));
  if (equals.includes(undefined)) return undefined;
  return { condition: [field, 'in', members], isSame: equals.every((equal) => equal?.isSame) };
}

function membersOf(collection: unknown, method: string): unknown[] | undefined {
  const standard = method === 'includes' ? Array.prototype : method === 'has' ? Set.prototype : undefined;
  if (typeof collection !== 'object' || collection === null || Object.hasOwn(collection, method)) return undefined;
  return Object.getPrototypeOf(collection) === standard ? [...(collection as Iterable<unknown>)] : undefined;
}

/** The kind of an operand. `NaN` and an invalid date have none, since JavaScript finds them unequal to themselves. */
function kindOf(value: unknown): SourceFieldType['kind'] | undefined {
  const kind = typeof value;
  if (kind === 'string' || kind === 'bigint' || kind === 'boolean') return kind;
  if (kind === 'number') return Number.isNaN(value) ? undefined : kind;
  const isDate = value instanceof Date && Object.getPrototypeOf(value) === Date.prototype;
  return isDate && !Number.isNaN(value.getTime()) ? 'date' : undefined;
}

function fieldOf(term: Term, { row }: TermScope): Field | undefined {
  return fieldAt(placeOfTerm(term, row));
}

function typeAt(field: Field, scope: TermScope): SourceFieldType | undefined {
  return typeof field === 'string' ? scope.typeOf(field) : undefined;
}

/** The value of a term that does not depend on the row. */
function knownValue(term: Term, scope: TermScope): { readonly value: unknown } | undefined {
  if (term.kind === 'literal') return { value: term.value };
  if (term.kind === 'bigint') return { value: BigInt(term.digits) };
  if (term.kind === 'unary' && term.operator === '-') {
    const value = knownValue(term.operand, scope)?.value;
    return typeof value === 'number' || typeof value === 'bigint' ? { value: -value } : undefined;
  }
  if (term.kind === 'array') {
    const items = term.items.map((item) => knownValue(item, scope));
    return items.includes(undefined) ? undefined : { value: items.map((item) => item?.value) };
  }
  const names: string[] = [];
  let root: Term = term;
  for (; root.kind === 'member'; root = root.object) names.unshift(root.name);
  return scope.outerValue(root, names);
}
