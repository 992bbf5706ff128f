import { readHelper } from '../../planner/read/read-callback.js';
import type { Readable, Reading } from '../../planner/read/reading.js';
import { STANDARD_GLOBALS, standardMethod } from '../../planner/standard-library.js';
import type { Site } from '../closures/site.js';
import { type FreeName, freeNamesOf, ownNameOf } from './free-names.js';
import type { FunctionSource } from './function-source.js';
import type { FunctionNode } from './syntax.js';
import type { Variables } from './variables.js';

/** What a mark says of a function. */
export interface Description {
  /** It has a reading only where the source alone would give another. */
  readonly site: Site;
  /** For each of the site's names, the code that reads it from just outside the function. */
  readonly reads: readonly string[];
  /** This is slow the first time. */
  reading(): Reading;
}

/** Bundlers warn of a `require` that is not called, and no engine could be sent one. */
const UNREADABLE_REQUIRE = '(void 0).require';

/**
 * Bundlers treat a file differently if it mentions one of these, so a mark's getter names one only where it is needed.
 */
const MODULE_NAMES = ['define', 'exports', 'module', 'require'];

/** Finds what only its file can tell about the names that a function captures. */
export function describeCaptures(
  fn: FunctionNode,
  { text: source, nodes, standIns }: FunctionSource,
  variables: Variables,
): Description {
  const free = freeNamesOf(fn, nodes, variables);
  const ownName = ownNameOf(fn);
  const shadowed = free.find(
    ({ name }) => STANDARD_GLOBALS.has(name) && (name === ownName || variables.lookUp(name, fn)),
  );
  if (shadowed !== undefined) {
    const reason = `its file gives the standard name \`${shadowed.name}\` another meaning`;
    const reading = { readable: false, reason } as const;
    return { site: { source, reading }, reads: [], reading: () => reading };
  }

  let known: Reading | undefined;
  const reading = (): Reading => (known ??= readHelper(source));
  const captures = [
    ...free
      .filter(({ name }) => name !== ownName && !STANDARD_GLOBALS.has(name))
      .flatMap((name) => captureOf(name, fn, variables, reading) ?? []),
    ...[...standIns].map(([name, read]): Capture => {
      const isReassigned = variables.otherReassigned.has(read);
      return { name, read, isReassigned, isExposed: isReassigned };
    }),
  ];
  const namesIf = (test: (capture: Capture) => unknown): string[] | undefined => {
    const names = captures.filter(test).map(({ name }) => name);
    return names.length > 0 ? names : undefined;
  };
  const site: Site = {
    source,
    names: namesIf(() => true),
    reassigned: namesIf(({ isReassigned }) => isReassigned),
    exposed: namesIf(({ isReassigned, isExposed }) => isReassigned && isExposed),
    imported: namesIf(({ isImported }) => isImported),
    self: free.some(({ name }) => name === ownName) ? ownName : undefined,
  };
  return { site, reads: captures.map(({ read }) => read), reading };
}

interface Capture {
  readonly name: string;
  readonly read: string;
  readonly isReassigned?: boolean | undefined;
  readonly isExposed?: boolean | undefined;
  readonly isImported?: boolean;
}

function captureOf(
  { name, hasMembers }: FreeName,
  fn: FunctionNode,
  variables: Variables,
  readingOfFn: () => Reading,
): Capture | undefined {
  if (name === 'this') return { name, read: name };
  const variable = variables.lookUp(name, fn);
  const capture: Capture = {
    name,
    read: name,
    isReassigned: variable?.isReassigned ?? variables.otherReassigned.has(name),
    isExposed: variable === undefined || variable.isExposed,
    isImported: variable?.kind !== 'local' && variable?.kind !== 'parameter',
  };
  if (!capture.isImported || variable?.kind === 'import') return capture;
  if (variable === undefined && !hasMembers && !MODULE_NAMES.includes(name)) return capture;

  const reading = readingOfFn();
  if (!reading.readable || !reading.captures.includes(name)) return undefined;
  if (variable === undefined && name === 'require') return { ...capture, read: UNREADABLE_REQUIRE };
  // A change to an object is noticed only if everyone is given that very object.
  if (name === 'exports' || variables.changedGlobals.has(name)) return capture;
  const paths = reading.capturedPaths.filter(([root]) => root === name);
  const used = paths.map((path) => (variable ? path.slice(0, 2) : withoutMethod(path, reading)));
  return { ...capture, read: partsOf(name, used, 1) };
}

/** A method needs the real object that it is called on. */
function withoutMethod(path: readonly string[], { effects }: Readable): readonly string[] {
  const isMethod = standardMethod(path.at(-1) as string) || effects.some((effect) => `${effect.path}` === `${path}`);
  return isMethod && path.length > 1 ? path.slice(0, -1) : path;
}

/**
 * Code for an object with only the members that are used, each spelt as the function spells it. A bundler can then drop
 * the rest of a namespace, and `define` replaces `process.env.MODE` in the getter as it does in the function.
 */
function partsOf(code: string, paths: readonly (readonly string[])[], depth: number): string {
  const keys = [...new Set(paths.map((path) => path[depth]))];
  if (!keys.every((key) => key !== undefined && key !== '__proto__' && /^[a-z_$][\w$]*$/i.test(key))) return code;
  const members = keys.map((key) => {
    const further = paths.filter((path) => path[depth] === key);
    return `${key}: ${partsOf(`${code}.${key}`, further, depth + 1)}`;
  });
  return `{ ${members.join(', ')} }`;
}
