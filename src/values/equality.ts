import { readSpreadField } from './fields.js';
import { isObject, objectKind } from './kinds.js';
import { ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/** Remembering the pairs already compared costs more than it saves until a value looks cyclic or heavily shared. */
const PAIRS_BEFORE_REMEMBERING = 200;

/** Whether a value is `null` or `undefined`, which Quern takes as one. */
export function isMissing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

/**
 * The one equality: primitives as in a `Map`, dates by time, arrays and plain objects by content, value objects by what
 * they stand for, and other objects by identity. Values may be cyclic, and of any depth.
 */
export function equals(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return equalToPrimitive(a, b);

  const pending: object[] = [];
  if (!equalSurfaces(a, b, pending)) return false;

  let compared: Map<object, Set<object>> | undefined;
  for (let pairs = 0; pending.length > 0; pairs++) {
    const right = pending.pop() as object;
    const left = pending.pop() as object;
    if (pairs >= PAIRS_BEFORE_REMEMBERING) {
      compared ??= new Map();
      const partners = compared.get(left) ?? new Set();
      if (partners.has(right)) continue;
      compared.set(left, partners.add(right));
    }
    if (!equalSurfaces(left, right, pending)) return false;
  }
  return true;
}

/** For two values that are not `===`, and not both objects. */
function equalToPrimitive(a: unknown, b: unknown): boolean {
  if (isMissing(a) || isMissing(b)) return isMissing(a) && isMissing(b);
  const left = comparedAs(a);
  const right = comparedAs(b);
  return left === right || (Number.isNaN(left) && Number.isNaN(right));
}

/** Compares one level of two objects, and leaves the pairs of objects inside them in `pending`. */
function equalSurfaces(a: object, b: object, pending: object[]): boolean {
  const kind = objectKind(a);
  const otherKind = objectKind(b);
  if (kind === 'other' || otherKind === 'other') return equalInstances(a, b, pending);
  if (kind !== otherKind) return false;
  if (kind === 'date') return Object.is((a as Date).getTime(), (b as Date).getTime());
  if (kind === 'array') return equalItems(a as unknown[], b as unknown[], pending);
  return equalFields(a as Record<string, unknown>, b as Record<string, unknown>, pending);
}

function equalInstances(a: object, b: object, pending: object[]): boolean {
  const left = comparedAs(a);
  const right = comparedAs(b);
  if (left instanceof ValueKey && right instanceof ValueKey) {
    return left.family === right.family && mayBeEqual(left.key, right.key, pending);
  }
  return (left !== a || right !== b) && mayBeEqual(left, right, pending);
}

function equalItems(a: readonly unknown[], b: readonly unknown[], pending: object[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (!mayBeEqual(a[index], b[index], pending)) return false;
  }
  return true;
}

function equalFields(a: Record<string, unknown>, b: Record<string, unknown>, pending: object[]): boolean {
  const names = Object.keys(a);
  const otherNames = Object.keys(b);
  let sameNames = names.length === otherNames.length;
  for (let index = 0; index < names.length; index++) {
    const name = names[index] as string;
    const aligned = name === otherNames[index];
    sameNames &&= aligned;
    if (!mayBeEqual(a[name], aligned ? b[name] : readSpreadField(b, name), pending)) return false;
  }
  return sameNames || otherNames.every((name) => isMissing(b[name]) || !isMissing(readSpreadField(a, name)));
}

function mayBeEqual(a: unknown, b: unknown, pending: object[]): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return equalToPrimitive(a, b);
  pending.push(a, b);
  return true;
}
