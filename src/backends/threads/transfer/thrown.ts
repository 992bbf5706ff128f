import { types } from 'node:util';
import { showValue } from '../../../../planner/show-value.js';
import { QuernError, type QuernErrorCode } from '../../../errors.js';
import { findFlaw } from './plain-data.js';

/** Something that was thrown, as plain data. `structuredClone` would keep neither an error's name nor its fields. */
export type Thrown = { readonly value: unknown } | PackedError;

interface PackedError {
  /** The nearest class that every thread has. */
  readonly base: keyof typeof CLASSES | 'QuernError';
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly value: Thrown; readonly enumerable: boolean }[];
}

const CLASSES = { EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, Error };
const MAX_CAUSES = 5;

/** Makes what was thrown ready to be sent. An error's fields that are neither plain data nor errors are left out. */
export function packThrown(thrown: unknown): Thrown {
  const message = `parallel: a callback threw ${showValue(thrown)}, which cannot leave its worker. Throw an Error.`;
  return pack(thrown, 0) ?? packThrown(new QuernError('WORKER_FAILED', message));
}

function pack(thrown: unknown, depth: number): Thrown | undefined {
  if (!(thrown instanceof Error || types.isNativeError(thrown))) {
    return findFlaw(thrown) === undefined ? { value: thrown } : undefined;
  }
  if (depth > MAX_CAUSES) return undefined;

  const fields = [...new Set(['message', ...Object.getOwnPropertyNames(thrown)])].flatMap((name) => {
    const value = pack(Reflect.get(thrown, name), depth + 1);
    return value ? [{ name, value, enumerable: Object.prototype.propertyIsEnumerable.call(thrown, name) }] : [];
  });
  const standard = (Object.keys(CLASSES) as (keyof typeof CLASSES)[]).find((name) => thrown instanceof CLASSES[name]);
  return { base: thrown instanceof QuernError ? 'QuernError' : (standard ?? 'Error'), name: `${thrown.name}`, fields };
}

/** What to throw in this thread. */
export function unpackThrown(thrown: Thrown): unknown {
  if ('value' in thrown) return thrown.value;
  // The code is one of the fields.
  const error = thrown.base === 'QuernError' ? new QuernError('' as QuernErrorCode, '') : new CLASSES[thrown.base]();
  if (error.name !== thrown.name) Object.defineProperty(error, 'name', { value: thrown.name, ...CHANGEABLE });
  for (const { name, value, enumerable } of thrown.fields) {
    Object.defineProperty(error, name, { value: unpackThrown(value), enumerable, ...CHANGEABLE });
  }
  return error;
}

const CHANGEABLE = { writable: true, configurable: true };
