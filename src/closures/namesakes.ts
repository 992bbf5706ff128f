import { isStandardMethod, standardMethod } from '../../planner/standard-library.js';
import type { Closure } from './closure.js';
import type { KnownSite } from './site.js';

/** The ends of the paths by which some code calls a method with a standard name: `get` and `db.get` for `app.db.get(id)`. */
const callsBySite = new WeakMap<KnownSite, readonly (readonly string[])[]>();

/**
 * By its source, a helper such as `(store, id) => store.get(id)` reads a `Map`, which has no side effect. This tells
 * whether any of these functions captures an object that has a `get` of its own, and could be passed to that helper.
 */
export function mayCallNamesake(closures: readonly Closure[]): boolean {
  const calls = closures.flatMap(({ site }) => standardCallsIn(site));
  if (calls.length === 0) return false;
  return closures.some((closure) => {
    const { reading } = closure.site;
    const isNamesake = (path: readonly string[], call: readonly string[]): boolean => {
      const found = closure.at([...path, ...call]);
      return typeof found?.value === 'function' && !isStandardMethod(found.value, found.owner);
    };
    const objects = reading.readable
      ? reading.capturedPaths.filter((path) => typeof closure.at(path)?.value === 'object')
      : [];
    return objects.some((path) => calls.some((call) => isNamesake(path, call)));
  });
}

function standardCallsIn(site: KnownSite): readonly (readonly string[])[] {
  const calls =
    callsBySite.get(site) ??
    (site.source.match(/(?:\??\.\w+\s*)+(?=(?:\?\.)?\()/g) ?? []).flatMap((chain) => {
      const names = chain.match(/\w+/g) as string[];
      return standardMethod(names.at(-1) as string) ? names.map((_, start) => names.slice(start)) : [];
    });
  callsBySite.set(site, calls);
  return calls;
}
