import { STANDARD_GLOBALS, standardAt } from '../../../../planner/standard-library.js';

const OWNERS = ['Math', 'JSON', 'Number', 'String', 'Object', 'Array', 'Date'];

/** Where a worker finds its own copy of a built-in function, if this is one. The planner need not know what it does. */
export function pathOfGlobal(fn: unknown): string | undefined {
  const { name } = fn as { name: unknown };
  if (typeof name !== 'string') return undefined;
  const paths = [...(STANDARD_GLOBALS.has(name) ? [name] : []), ...OWNERS.map((owner) => `${owner}.${name}`)];
  return paths.find((path) => standardAt(path) === fn);
}
