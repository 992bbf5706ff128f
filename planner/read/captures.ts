import type { AnyNode } from 'acorn';
import { counterName } from './coverage-counters.js';
import type { Readable } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { dottedPath, staticName } from './syntax.js';
import { isNameHelper } from './value-flow.js';

/** What a callback takes from the scope around it. */
export function capturesOf(callback: ScopedCallback): Pick<Readable, 'captures' | 'capturedPaths' | 'toolNames'> {
  const paths = new Map<string, string[]>();
  const toolNames = new Set(callback.counters.flatMap((counter) => counterName(counter) ?? []));
  for (const mention of callback.free) {
    const path = freePathOf(longestMemberOf(mention, callback), callback) as [string, ...string[]];
    if (isNameHelper(path[0])) toolNames.add(path[0]);
    else paths.set(JSON.stringify(path), path);
  }
  const capturedPaths = [...paths.values()];
  return {
    captures: [...new Set(capturedPaths.map(([name]) => name as string))],
    capturedPaths,
    toolNames: [...toolNames],
  };
}

/** The names of `a.b.c`, if it starts at a free name. A local `Math` must not pass for the global. */
export function freePathOf(node: AnyNode, callback: ScopedCallback): string[] | undefined {
  const { root, names } = dottedPath(node);
  if (root.type === 'ThisExpression') return ['this', ...names];
  return root.type === 'Identifier' && !callback.variableOf(root) ? [root.name, ...names] : undefined;
}

function longestMemberOf(start: AnyNode, { parentOf }: ScopedCallback): AnyNode {
  let node = start;
  for (let parent = parentOf(node); parent?.type === 'MemberExpression'; parent = parentOf(node)) {
    if (parent.object !== node || staticName(parent) === undefined) break;
    node = parent;
  }
  return node;
}
