import type { Node } from 'oxc-parser';
import { isUnseen } from '../../planner/read/reading.js';
import { STANDARD_GLOBALS } from '../../planner/standard-library.js';
import { sourceOf } from './function-source.js';
import { type Place, placeFor } from './places.js';
import { type Description, describeCaptures } from './sites.js';
import { isHookText } from './skim.js';
import {
  around,
  type FunctionNode,
  isCalledAtOnce,
  isFunction,
  keyOf,
  nodesIn,
  type ParsedFile,
  placeOf,
  type SyntaxOf,
} from './syntax.js';
import type { Variables } from './variables.js';

/** A function that is to be marked. */
export interface Chosen extends Description {
  readonly fn: FunctionNode;
  readonly place: Place;
}

/** In characters of source. A mark is several times as long, and every page of the application pays for it. */
const LARGEST_HELPER = 2_000;
/**
 * The limit for a helper with a visible side effect. It can never count as pure, so its mark only lets an error name it
 * and say what it changes.
 */
const LARGEST_HELPER_WITH_EFFECT = 400;
const LONGEST_READABLE = 20_000;
/** How much longer a function may be in its file than in its mark. Anything longer is not even read. */
const WITH_TYPES_AND_COMMENTS = 3;

/** The functions of a file that get a mark, outer ones first: all of them, or only those that can be helpers. */
export function chooseFunctions(file: ParsedFile, variables: Variables, marksCallbacks: boolean): Chosen[] {
  const chosen: Chosen[] = [];
  const withMarkup = functionsWithMarkup(file);
  /** The functions in which others may be marked. */
  const open = new Set<Node>();

  for (const fn of file.nodes) {
    if (!isFunction(fn) || isCalledAtOnce(fn)) continue;
    const outer = around(fn, (node) => isFunction(node) && !isCalledAtOnce(node));
    if (outer !== undefined && !open.has(outer)) continue;
    if (!marksCallbacks && (withMarkup.has(fn) || !looksLikeHelper(fn, outer, file))) continue;

    const isTooLong = fn.end - fn.start > WITH_TYPES_AND_COMMENTS * LONGEST_READABLE;
    const source = withMarkup.has(fn) || isTooLong || isNeverCallback(fn) ? undefined : sourceOf(fn, file);
    const description = source && describeCaptures(fn, source, variables);
    const place = description && placeFor(fn, file, variables);
    const isMarked = description && place && (marksCallbacks || canBeHelper(fn, description));
    if (isMarked) chosen.push({ ...description, fn, place });
    if (isMarked || description === undefined || !isServedByItsText(description)) open.add(fn);
  }
  return chosen;
}

function looksLikeHelper(fn: FunctionNode, outer: Node | undefined, file: ParsedFile): boolean {
  if (fn.end - fn.start > WITH_TYPES_AND_COMMENTS * LARGEST_HELPER || isHook(fn, file)) return false;
  return outer === undefined || isReturnedBy(outer, fn);
}

/** A short function is marked unread. In the rare case that it turns out to be unreadable, its mark says why. */
function canBeHelper(fn: FunctionNode, description: Description): boolean {
  const { length } = description.site.source;
  if (length > LARGEST_HELPER || fn.params.at(-1)?.type === 'RestElement') return false;
  if (length <= LARGEST_HELPER_WITH_EFFECT) return true;
  const reading = description.reading();
  return reading.readable && reading.effects.every(isUnseen);
}

/**
 * Without a mark Quern reads a function's `toString()`, where the marks of inner functions are unknown calls. That is a
 * loss if the text alone could prove the function, or take it to a thread.
 */
function isServedByItsText(description: Description): boolean {
  const reading = description.reading();
  if (!reading.readable || reading.hasOwnThis) return false;
  return !reading.effects.some(isUnseen) || reading.captures.every((name) => STANDARD_GLOBALS.has(name));
}

function isNeverCallback({ parent }: FunctionNode): boolean {
  if (parent?.type === 'MethodDefinition') return parent.kind !== 'method';
  // Bundlers look for a module's own code in `define(function (require) {})` and `require.ensure([], function () {})`.
  if (parent?.type === 'CallExpression') {
    const loader = parent.callee.type === 'MemberExpression' ? parent.callee.object : parent.callee;
    return loader.type === 'Identifier' && (loader.name === 'define' || loader.name === 'require');
  }
  if (parent?.type !== 'Property') return false;
  // Node finds a CommonJS module's exports by the exact text of such descriptors.
  const call = parent.parent?.parent;
  const isDescriptor = call?.type === 'CallExpression' && keyOf(call.callee) === 'defineProperty';
  return parent.kind !== 'init' || (isDescriptor && keyOf(parent) === 'get');
}

function isHook(fn: FunctionNode, { code }: ParsedFile): boolean {
  const id = fn.id ?? (fn.parent?.type === 'VariableDeclarator' ? fn.parent.id : null);
  const body = fn.body as Node;
  return id?.type === 'Identifier' && isHookText(id.name, code.slice(body.start, body.end));
}

/** Components, and other functions with JSX, as it is written or as it is compiled. */
function functionsWithMarkup({ nodes }: ParsedFile): Set<Node> {
  const functions = new Set<Node>();
  for (const node of nodes) {
    if (!isMarkup(node)) continue;
    for (let fn = around(node, isFunction); fn && !functions.has(fn); fn = around(fn, isFunction)) functions.add(fn);
  }
  return functions;
}

function isMarkup(node: Node): boolean {
  if (node.type === 'JSXElement' || node.type === 'JSXFragment') return true;
  if (node.type !== 'CallExpression') return false;
  const callee = node.callee.type === 'SequenceExpression' ? (node.callee.expressions.at(-1) as Node) : node.callee;
  if (callee.type === 'Identifier') return /^_?jsx(s|DEV)?$/.test(callee.name);
  if (callee.type !== 'MemberExpression' || callee.object.type !== 'Identifier') return false;
  return /^React\.createElement$|\.jsx(s|DEV)?$/.test(`${callee.object.name}.${keyOf(callee)}`);
}

/** Whether a function is what another returns, or a member of that: directly, or through a variable. */
function isReturnedBy(outer: Node, value: Node): boolean {
  const { user, held } = placeOf(value);
  if (user.type === 'ReturnStatement' || (user === outer && user.type === 'ArrowFunctionExpression')) return true;
  if (/^(Property|(Object|Conditional|Logical)Expression)$/.test(user.type)) return isReturnedBy(outer, user);

  // `return pure((row) => ..)`, and the call with which esbuild keeps a name.
  const isWrapped = user.type === 'CallExpression' && user.callee.type === 'Identifier';
  if (isWrapped) {
    return /^(pure|__name)$/.test((user.callee as SyntaxOf<'Identifier'>).name) && isReturnedBy(outer, user);
  }

  const id = held.type === 'FunctionDeclaration' ? held.id : user.type === 'VariableDeclarator' ? user.id : null;
  if (id?.type !== 'Identifier') return false;
  return nodesIn(outer).some((use) => {
    if (use.type !== 'Identifier' || use.name !== id.name) return false;
    const goesOn = use.parent?.type === 'ReturnStatement' || use.parent?.type === 'Property';
    return goesOn && isInReturnedValue(use);
  });
}

function isInReturnedValue(node: Node): boolean {
  const holder = around(node, ({ type }) => !/^(Property|ObjectExpression|TS\w+Expression)$/.test(type));
  return holder?.type === 'ReturnStatement';
}
