import { BoundedCache } from '../bounded-cache.js';
import { readBody } from './body.js';
import { capturesOf } from './captures.js';
import { findEffects } from './effects.js';
import { neededParameters } from './needed-parameters.js';
import { useOfParameter } from './parameter-uses.js';
import { parseCallback } from './parse-callback.js';
import type { Reading } from './reading.js';
import { resolveNames } from './scopes.js';
import { CannotRead, isLoop } from './syntax.js';

/** In characters of source. A reading holds a few dozen bytes for each, and some more whatever its length. */
const CACHE_CAPACITY = 500_000;
const ENTRY_OVERHEAD = 50;

const readings = new BoundedCache<string, Reading>(CACHE_CAPACITY, (source) => source.length + ENTRY_OVERHEAD);

/**
 * What the source text of a callback tells: the fields that it reads, what it captures, whether it is pure and what it
 * returns. It never throws. In doubt it reports an escape, an effect or an opaque term, or that it cannot read the text.
 * @example readCallback('r => r.age > min') // { readable: true, captures: ['min'], parameters: [{ fields: ['age'] }], … }
 */
export function readCallback(source: string): Reading {
  return readings.getOrCreate(source, read);
}

function read(source: string): Reading {
  try {
    const callback = resolveNames(parseCallback(source));
    const findings = findEffects(callback);
    return {
      readable: true,
      isAsync: callback.root.async,
      ...(callback.name !== undefined && { name: callback.name }),
      ...capturesOf(callback),
      parameters: callback.root.params.map((parameter) => useOfParameter(parameter, callback)),
      neededParameters: neededParameters(callback, false),
      neededInPlace: neededParameters(callback, true),
      hasLoop: callback.nodes.some(isLoop),
      effects: findings.effects,
      ...readBody(callback, findings),
    };
  } catch (error) {
    // Anything else is the stack running out. Reading is never required, so that must not fail the query.
    return { readable: false, reason: error instanceof CannotRead ? error.reason : 'its source is too complex' };
  }
}
