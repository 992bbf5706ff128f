import { badArgument } from '../arguments.js';
import { readKey, readSelector, readUnbound } from '../callbacks.js';
import { Part } from '../part.js';

//@toArray
export function toArray(): unknown {
  return new Part('collector', () => ({ name: 'toArray' }));
}

//@toSet
export function toSet(): unknown {
  return new Part('collector', () => ({ name: 'toSet' }));
}

//@toMap
export function toMap(key: unknown, value?: unknown, merge?: unknown): unknown {
  const keyOf = readKey(key, 'toMap');
  const entryOf = value === undefined ? undefined : readSelector(value, 'toMap', 'the value');
  const mergeValues = merge === undefined ? undefined : readUnbound(merge, 'toMap', 'merge');
  return new Part('collector', (params) => ({
    name: 'toMap',
    key: params.expr(keyOf),
    value: params.expr(entryOf),
    ...(mergeValues && { merge: params.callback(mergeValues) }),
  }));
}

//@joining
export function joining(separator: unknown = '', prefix: unknown = '', suffix: unknown = ''): unknown {
  for (const [role, text] of Object.entries({ separator, prefix, suffix })) {
    if (typeof text !== 'string') throw badArgument('joining', `the ${role}`, text, 'Pass a string.');
  }
  return new Part('collector', (params) => ({
    name: 'joining',
    separator: params.add(separator),
    prefix: params.add(prefix),
    suffix: params.add(suffix),
  }));
}
