import { readHelper } from '../../planner/read/read-callback.js';
import type { Readable } from '../../planner/read/reading.js';
import { STANDARD_GLOBALS, standardMethod } from '../../planner/standard-library.js';
import type { Site } from '../closures/site.js';
import type { FunctionSource } from './function-source.js';
import type { FunctionNode } from './syntax.js';
import type { Variables } from './variables.js';

/** What a mark says of a function. */
export interface Description {
  readonly site: Site;
  /** For each of the reading's captures, the code that reads it from just outside the function, if it is needed. */
  readonly reads: readonly (string | undefined)[];
}

/** Bundlers warn of a `require` that is not called, and no engine could be sent one. */
const UNREADABLE_REQUIRE = '(void 0).require';

/** Reads a function, and adds what only its file can tell about the names that it captures. */
export function describe(
  fn: FunctionNode,
  { text: source, standIns }: FunctionSource,
  variables: Variables,
): Description {
  const reading = readHelper(source);
  if (!reading.readable) return { site: { source, reading }, reads: [] };

  const ownName = fn.type === 'FunctionExpression' ? fn.id?.name : undefined;
  const shadowed = reading.captures.find(
    (name) => STANDARD_GLOBALS.has(name) && (name === ownName || variables.lookUp(name, fn)),
  );
  if (shadowed !== undefined) {
    const reason = `its file gives the standard name \`${shadowed}\` another meaning`;
    return { site: { source, reading: { readable: false, reason } }, reads: [] };
  }

  const reassigned: string[] = [];
  const imported: string[] = [];
  const reads = reading.captures.map((name) => {
    if (name === ownName || STANDARD_GLOBALS.has(name)) return undefined;
    if (name === 'this') return reading.hasOwnThis ? undefined : name;
    const expression = standIns.get(name);
    if (expression !== undefined) {
      if (variables.otherReassigned.has(expression)) reassigned.push(name);
      return expression;
    }

    const variable = variables.lookUp(name, fn);
    if (variable?.isReassigned ?? variables.otherReassigned.has(name)) reassigned.push(name);
    if (variable?.kind === 'local' || variable?.kind === 'parameter') return name;
    imported.push(name);
    if (variable === undefined && name === 'require') return UNREADABLE_REQUIRE;
    // A change to an object is noticed only if everyone is given that very object.
    if (variable?.kind === 'import' || name === 'exports' || variables.changedGlobals.has(name)) return name;
    const paths = reading.capturedPaths.filter(([root]) => root === name);
    const used = paths.map((path) => (variable ? path.slice(0, 2) : withoutMethod(path, reading)));
    return partsOf(name, used, 1);
  });

  const exposed = reassigned.filter((name) => variables.lookUp(name, fn)?.isExposed ?? true);
  const site: Site = {
    source,
    reading,
    ...(exposed.length > 0 && { exposed }),
    ...(reassigned.length > 0 && { reassigned }),
    ...(imported.length > 0 && { imported }),
    ...(ownName !== undefined && reading.captures.includes(ownName) && { self: ownName }),
  };
  return { site, reads };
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
