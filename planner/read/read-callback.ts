import { BoundedCache } from '../bounded-cache.js';
import { readBody } from './body.js';
import { capturesOf } from './captures.js';
import { findEffects } from './effects.js';
import { comparesObjects } from './identity.js';
import { neededParameters } from './needed-parameters.js';
import { useOfParameter } from './parameter-uses.js';
import { bindsThis, parseCallback } from './parse-callback.js';
import type { Reading } from './reading.js';
import { resolveNames } from './scopes.js';
import { CannotRead, isLoop } from './syntax.js';

/** In characters of source. A reading holds a few dozen bytes for each, and some more whatever its length. */
const CACHE_CAPACITY = 500_000;
const ENTRY_OVERHEAD = 50;

const readings = /* @__PURE__ */ new BoundedCache<string, Reading>(
  CACHE_CAPACITY,
  (source) => source.length + ENTRY_OVERHEAD,
);

/**
 * What the source text of a callback tells: the fields that it reads, what it captures, whether it is pure and what it
 * returns. It never throws. In doubt it reports an escape, an effect or an opaque term, or that it cannot read the text.
 */
export function readCallback(source: string, isHelper = false): Reading {
  if (isHelper) return readHelper(source);
  return readings.getOrCreate(source, (text) => read(text, false));
}

/** The same for a function that may be called as a method, so that its own `this` is one more free name. */
export function readHelper(source: string): Reading {
  return read(source, true);
}

function read(source: string, mayBeMethod: boolean): Reading {
  try {
    const callback = resolveNames(parseCallback(source, mayBeMethod));
    const captures = capturesOf(callback);
    const findings = findEffects(callback);
    return {
      readable: true,
      isAsync: callback.root.async,
      ...(callback.name !== undefined && { name: callback.name }),
      ...(bindsThis(callback.root) && captures.captures.includes('this') && { hasOwnThis: true }),
      ...captures,
      parameters: callback.root.params.map((parameter) => useOfParameter(parameter, callback)),
      neededParameters: neededParameters(callback, false),
      neededInPlace: neededParameters(callback, true),
      hasLoop: callback.nodes.some(isLoop),
      ...(callback.nodes.some(comparesObjects) && { comparesObjects: true }),
      effects: findings.effects,
      ...readBody(callback, findings),
    };
  } catch (error) {
    // Anything else is the stack running out. Reading is never required, so that must not fail the query.
    return { readable: false, reason: error instanceof CannotRead ? error.reason : 'its source is too complex' };
  }
}
