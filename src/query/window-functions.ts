import { readSize } from './arguments.js';
import { readSelector } from './callbacks.js';
import { Part } from './part.js';

//@rowNumber
export function rowNumber(): unknown {
  return new Part('window function', () => ({ name: 'rowNumber' }));
}

//@rank
export function rank(): unknown {
  return new Part('window function', () => ({ name: 'rank' }));
}

//@denseRank
export function denseRank(): unknown {
  return new Part('window function', () => ({ name: 'denseRank' }));
}

//@lag
export function lag(selector: unknown, offset: unknown = 1): unknown {
  return neighbour('lag', selector, offset);
}

//@lead
export function lead(selector: unknown, offset: unknown = 1): unknown {
  return neighbour('lead', selector, offset);
}

function neighbour(name: 'lag' | 'lead', selector: unknown, offset: unknown): Part<'window function'> {
  const of = readSelector(selector, name);
  const distance = readSize(offset, 0, name, 'the offset');
  return new Part('window function', (params) => ({ name, of: params.expr(of), offset: params.add(distance) }));
}
