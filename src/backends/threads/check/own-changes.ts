import type { AnyNode } from 'acorn';
import { BoundedCache } from '../../../../planner/bounded-cache.js';
import { mutationBy } from '../../../../planner/read/mutations.js';
import { definitionsOf } from '../../../../planner/read/origins.js';
import { parseCallback } from '../../../../planner/read/parse-callback.js';
import { resolveNames, type ScopedCallback } from '../../../../planner/read/scopes.js';
import { invocationOf, isFunction, staticName } from '../../../../planner/read/syntax.js';
import type { Write } from '../../../../planner/read/writes.js';

// The planner cannot trust that `text.split('')` gives a new array, since `text` could be anything. On a worker, rows
// are plain data and globals are the standard ones, so the standard library can be taken at its word.

/** Functions whose result is new, and is filled by the callback itself or with primitives. */
const BUILDS = /^(split|match|keys|map|from|of|create|parse|structuredClone|alloc|encode|Array)$/;
/** Functions whose result is new, but holds the objects that their input held. */
const COPIES = /^(slice|filter|concat|flat|flatMap|toSorted|toReversed|toSpliced|with|values|entries|fromEntries)$/;
/** Methods that give their receiver, or something in it. */
const RETURNS_RECEIVER = /^(sort|reverse|fill|set|add)$/;
const RETURNS_ITEM = /^(get|at|pop|shift|find)$/;

const known = new BoundedCache<string, ReadonlySet<string>>(500_000, (source) => source.length + 100);

/**
 * The source text of each change that a readable callback makes to an object of its own.
 * @example ownChangesOf("(word) => word.split('').sort()") // Set { "word.split('').sort()" }
 */
export function ownChangesOf(source: string): ReadonlySet<string> {
  return known.getOrCreate(source, findOwnChanges);
}

function findOwnChanges(source: string): ReadonlySet<string> {
  const callback = resolveNames(parseCallback(source));
  const changes = new Map<string, boolean>();
  const note = (site: AnyNode, object: AnyNode): void => {
    const text = callback.textOf(site);
    changes.set(text, (changes.get(text) ?? true) && isOwn(object, callback));
  };
  try {
    for (const { site, target } of callback.writes) if (target.type === 'MemberExpression') note(site, target.object);
    for (const node of callback.nodes) {
      const call = node.type === 'CallExpression' ? invocationOf(node) : undefined;
      const mutation = call && mutationBy(call, callback);
      if (mutation) note(node, mutation.object);
    }
  } catch {
    // The reader's budget has run out, so nothing is known.
    return new Set();
  }
  return new Set([...changes.keys()].filter((text) => changes.get(text)));
}

/** Follows an object back to where it was made. `isInside` once the changed object is only something in this one. */
function isOwn(object: AnyNode, callback: ScopedCallback): boolean {
  const pending = [{ node: object, isInside: false }];
  const seen = [new Set<AnyNode>(), new Set<AnyNode>()] as const;
  for (const { node, isInside } of pending) {
    for (const made of definitionsOf(node, callback)) {
      if (seen[isInside ? 1 : 0].has(made)) continue;
      seen[isInside ? 1 : 0].add(made);
      const earlier = sourcesOf(made, isInside, callback);
      if (earlier === undefined) return false;
      for (const source of earlier) pending.push(source);
    }
  }
  return true;
}

type Sources = { node: AnyNode; isInside: boolean }[] | undefined;

/** What else must be the callback's own for this value to be, or `undefined` if it may be someone else's. */
function sourcesOf(made: AnyNode, isInside: boolean, callback: ScopedCallback): Sources {
  switch (made.type) {
    case 'ObjectExpression':
    case 'ArrayExpression':
    case 'NewExpression':
    case 'Literal':
      return [];
    case 'MemberExpression':
      return [{ node: made.object, isInside: true }];
    case 'Identifier': {
      const sources = callback.variableOf(made)?.writes.map((write) => sourcesOfWrite(write, isInside, callback));
      return sources?.every((found) => found !== undefined) ? sources.flat() : undefined;
    }
    case 'CallExpression': {
      const { callee } = made;
      if (callee.type === 'Identifier')
        return BUILDS.test(callee.name) && !callback.variableOf(callee) ? [] : undefined;
      if (callee.type !== 'MemberExpression') return undefined;
      const name = staticName(callee) ?? '';
      if (BUILDS.test(name) || (COPIES.test(name) && !isInside)) return [];
      const isFromReceiver = [COPIES, RETURNS_RECEIVER, RETURNS_ITEM].some((names) => names.test(name));
      return isFromReceiver ? [{ node: callee.object, isInside: isInside || RETURNS_ITEM.test(name) }] : undefined;
    }
    default:
      return undefined;
  }
}

function sourcesOfWrite({ site, target, sources, value }: Write, isInside: boolean, callback: ScopedCallback): Sources {
  if (value !== undefined) return [{ node: value, isInside }];
  if (!isFunction(site)) return sources.map((node) => ({ node, isInside: true }));

  // Of all parameters, only the state of an inner `reduce` is known: it starts as the initial value.
  const call = callback.parentOf(site);
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return undefined;
  const [reducer, initial] = call.arguments;
  const isState = staticName(call.callee) === 'reduce' && reducer === site && site.params[0] === target;
  return isState && initial !== undefined ? [{ node: initial, isInside }] : undefined;
}
