import { isMissing } from './equality.js';
import { objectKind } from './kinds.js';
import { ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/**
 * A value past either limit may be cyclic, and is hashed by its top levels alone. Equal values pass the limits
 * together, since both measure the content as a tree, whatever is shared inside it.
 */
const MAX_DEPTH = 256;
const MAX_CONTAINERS = 100_000;
const TOP_LEVELS = 2;

const SEED = { missing: 1, true: 2, false: 3, nan: 4, float: 5, text: 6, date: 7, array: 8, plain: 9, identity: 10 };

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** What hashing has cost. */
export interface Work {
  values: number;
}

interface Walk {
  readonly work: Work;
  /** How many more arrays and plain objects may be opened. Below zero, the walk has given up. */
  budget: number;
  readonly givesUpAtDepth: boolean;
}

/** A 30-bit number that is the same for values that `equals` takes as equal. */
export function hashOf(value: unknown, work: Work = { values: 0 }): number {
  const walk: Walk = { work, budget: MAX_CONTAINERS, givesUpAtDepth: true };
  let hash = hashValue(value, MAX_DEPTH, walk);
  if (walk.budget < 0) {
    hash = hashValue(value, TOP_LEVELS, { work, budget: Number.POSITIVE_INFINITY, givesUpAtDepth: false });
  }
  return hash >>> 2;
}

function hashValue(value: unknown, levels: number, walk: Walk): number {
  walk.work.values += typeof value === 'string' ? 1 + (value.length >> 4) : 1;
  if (typeof value === 'string') return hashText(value);
  if (typeof value === 'number') return hashNumber(value);
  if (isMissing(value)) return SEED.missing;
  if (typeof value === 'object') return hashObject(value, levels, walk);
  if (typeof value === 'boolean') return value ? SEED.true : SEED.false;
  if (typeof value === 'function') return hashIdentity(value);
  if (typeof value === 'bigint') return mix(hashNumber(Number(value)), Number(BigInt.asIntN(32, value)));
  return hashText(String(value));
}

function hashObject(value: object, levels: number, walk: Walk): number {
  const kind = objectKind(value);
  if (kind === 'date') return mix(SEED.date, hashNumber((value as Date).getTime()));
  if (kind === 'other' && !(value instanceof ValueKey)) {
    const key = comparedAs(value);
    return key === value ? hashIdentity(value) : hashValue(key, levels, walk);
  }

  if (levels === 0 && walk.givesUpAtDepth) walk.budget = 0;
  if (--walk.budget < 0 || levels === 0) return 0;
  if (value instanceof ValueKey) return hashItems([value.family, value.key], levels - 1, walk);
  return kind === 'array'
    ? hashItems(value as unknown[], levels - 1, walk)
    : hashFields(value as Record<string, unknown>, levels - 1, walk);
}

function hashItems(items: readonly unknown[], levels: number, walk: Walk): number {
  let hash = SEED.array;
  for (let index = 0; index < items.length && walk.budget >= 0; index++) {
    hash = mix(hash, hashValue(items[index], levels, walk));
  }
  return hash;
}

function hashFields(fields: Record<string, unknown>, levels: number, walk: Walk): number {
  // A sum, so that the order of the fields does not count.
  let hash = SEED.plain;
  for (const name of Object.keys(fields)) {
    if (walk.budget < 0) break;
    const value = fields[name];
    if (!isMissing(value)) hash = (hash + mix(hashText(name), hashValue(value, levels, walk))) | 0;
  }
  return hash;
}

function hashNumber(value: number): number {
  if ((value | 0) === value) return mix(0, value | 0);
  if (Number.isNaN(value)) return SEED.nan;
  float[0] = value;
  return mix(mix(SEED.float, floatWords[0] as number), floatWords[1] as number);
}

function hashText(text: string): number {
  let hash = SEED.text;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function hashIdentity(value: object): number {
  let hash = identities.get(value);
  if (hash === undefined) {
    hash = mix(SEED.identity, identityCount++ | 0);
    identities.set(value, hash);
  }
  return hash;
}

/** Folds a word into a hash so that every bit of each reaches the whole result. */
function mix(hash: number, word: number): number {
  let mixed = (Math.imul(hash + 1, 0x9e3779b1) + word) | 0;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
