import type { Node } from 'oxc-parser';
import {
  around,
  type FunctionNode,
  isClass,
  isFunction,
  isOnlyType,
  isTypeWrapper,
  keyOf,
  nodesIn,
  type ParsedFile,
  slotOf,
  TYPE_SLOTS,
  targetsOf,
} from './syntax.js';

/** A function as JavaScript that can stand alone. */
export interface FunctionSource {
  readonly text: string;
  readonly nodes: readonly Node[];
  /** What it reads that only its own file can spell, such as `this.#min`, by the names that stand for that in the text. */
  readonly standIns: ReadonlyMap<string, string>;
}

type Edit = readonly [start: number, end: number, text?: string];

/** The text of a function without its types and comments. There is none if only a compiler could give it. */
export function sourceOf(fn: FunctionNode, file: ParsedFile): FunctionSource | undefined {
  const { code } = file;
  const nodes = nodesIn(fn);
  if (nodes.some(needsCompiler)) return undefined;

  const standIns = new Map<string, string>();
  const edits = nodes.flatMap((node) => importCallAt(node, code));
  if (file.hasTypes) for (const node of nodes) edits.push(...typesAt(node, code));
  for (const read of [...privateReadsOf(fn, nodes), ...nodes.filter(isReadOfEnv)]) {
    const key = keyOf(read) as string;
    const [expression, stem] = key.startsWith('#')
      ? [`this.${key}`, `this_${key.slice(1)}`]
      : [`import.meta.env.${key}`, `env_${key}`];
    let name = stem;
    while (code.includes(name) || (standIns.get(name) ?? expression) !== expression) name += '_';
    standIns.set(name, expression);
    edits.push([read.start, read.end, name]);
  }
  for (const { start, end } of file.comments) {
    if (start >= fn.start && end <= fn.end) edits.push([start, end, lineBreakIn(code, start, end) || ' ']);
  }
  return { text: headOf(fn) + edited(code, fn, edits), nodes, standIns };
}

function needsCompiler(node: Node): boolean {
  if (node.type === 'TSEnumDeclaration' || node.type === 'TSModuleDeclaration') return true;
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}

/** A method's node starts at its parameters. */
function headOf(fn: FunctionNode): string {
  const member = fn.parent as Node;
  const isMethod = member.type === 'MethodDefinition' || (member.type === 'Property' && member.method);
  if (!isMethod || member.value !== fn) return '';
  const key = keyOf(member) ?? 'method';
  const name = /^#?[a-z_$][\w$]*$/i.test(key) ? key : 'method';
  return `${fn.async ? 'async ' : ''}${fn.generator ? '*' : ''}${name}`;
}

function edited(code: string, { start, end }: Node, edits: Edit[]): string {
  let text = '';
  let done = start;
  for (const [from, to, replacement = ''] of edits.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (from < done) continue;
    text += code.slice(done, from) + replacement;
    done = to;
  }
  return text + code.slice(done, end);
}

function lineBreakIn(code: string, start: number, end: number): string {
  return /[\n\r\u2028\u2029]/.test(code.slice(start, end)) ? '\n' : '';
}

/** What tsc, esbuild and Babel call a module's exports in CommonJS. */
const EXPORTS_OBJECT = /^(exports|\w+_\d+|import_\w+|_\w+)$/;

/** Compilers write a call of an import as `(0, rules_1.isPaid)(order)`, and SQL has no sequences. */
function importCallAt(node: Node, code: string): Edit[] {
  if (node.type !== 'CallExpression' || node.callee.type !== 'SequenceExpression') return [];
  const [written, object = '', name] =
    /^\(0, ?([\w$]+)\.([\w$]+)\)$/.exec(code.slice(node.start, node.callee.end + 1)) ?? [];
  if (written === undefined || !EXPORTS_OBJECT.test(object)) return [];
  const blank = /\w/.test(code[node.start - 1] ?? '') ? ' ' : '';
  return [[node.start, node.start + written.length, `${blank}${object}.${name}`]];
}

/** The edits that take out the TypeScript of one node. */
function typesAt(node: Node, code: string): Edit[] {
  if (isOnlyType(node)) return [[node.start, node.end, ';']];
  if (node.type === 'TSNonNullExpression') return [[node.end - 1, node.end]];
  if (node.type === 'TSTypeAssertion') {
    return [
      [node.start, tokenAfter(code, node.typeAnnotation.end, /\)/) + 1, '('],
      [node.end, node.end, ')'],
    ];
  }
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression') {
    // Without the type, the next line could continue a statement that has no semicolon.
    const statement = around(node, ({ type }) => /(Statement|Declaration)$/.test(type));
    const keyword = tokenAfter(code, node.expression.end, /\)/);
    const start = code[keyword - 1] === ' ' ? keyword - 1 : keyword;
    return [[start, node.end, statement?.end === node.end && !isInHeadOfFor(statement) ? ';' : '']];
  }
  if (node.type === 'Identifier') {
    // A parameter or a variable, with `?` or `!` and its type. TypeScript's `this` parameter goes with its comma.
    if (node.name === 'this') return [[node.start, afterComma(code, node.end)]];
    return node.typeAnnotation || node.optional ? [[node.start, node.end, node.name]] : [];
  }

  const edits: Edit[] = [];
  for (const slot of TYPE_SLOTS) {
    const type = slotOf(node, slot);
    if (!type || Array.isArray(type)) continue;
    const isOptional = slot === 'typeAnnotation' && code[type.start - 1] === '?';
    edits.push([isOptional ? type.start - 1 : type.start, type.end]);
  }
  return edits;
}

function isInHeadOfFor(statement: Node): boolean {
  return statement.parent?.type === 'ForStatement' && statement.parent.init === statement;
}

/** Where the next token starts, after blanks, comments and any characters that are to be skipped. */
function tokenAfter(code: string, position: number, skipped?: RegExp): number {
  const blanks = new RegExp(`(?:\\s|//.*|/\\*[^]*?\\*/${skipped ? `|${skipped.source}` : ''})*`, 'y');
  blanks.lastIndex = position;
  blanks.test(code);
  return blanks.lastIndex;
}

function afterComma(code: string, position: number): number {
  const next = tokenAfter(code, position);
  return code[next] === ',' ? next + 1 : position;
}

/** Each `this.#field` of an arrow whose field it never sets. Only code inside the class can read these. */
function privateReadsOf(fn: FunctionNode, nodes: readonly Node[]): Node[] {
  if (fn.type !== 'ArrowFunctionExpression') return [];
  const uses = nodes.filter((node) => node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier');
  if (uses.length === 0) return [];
  const written = new Set(nodes.flatMap(writtenAt).map(keyOf));
  const hasOwnThis = (node: Node) => isClass(node) || (isFunction(node) && node.type !== 'ArrowFunctionExpression');
  return uses.filter((use) => {
    let object = slotOf(use, 'object') as Node;
    while (isTypeWrapper(object)) object = object.expression;
    const isOuterThis = object.type === 'ThisExpression' && around(use, (at) => at === fn || hasOwnThis(at)) === fn;
    return isOuterThis && !written.has(keyOf(use));
  });
}

/** `import.meta.env.NAME`, which Vite replaces after the plugin has run. */
function isReadOfEnv(node: Node): boolean {
  if (node.type !== 'MemberExpression' || node.computed || node.object.type !== 'MemberExpression') return false;
  const { object } = node.object;
  const isEnv = object.type === 'MetaProperty' && object.meta.name === 'import' && keyOf(node.object) === 'env';
  if (!isEnv || (node.parent?.type === 'UnaryExpression' && node.parent.operator === 'delete')) return false;
  return !around(node, (outer) => writtenAt(outer).includes(node));
}

function writtenAt(node: Node): Node[] {
  if (node.type === 'UpdateExpression') return targetsOf(node.argument);
  const hasTarget = /^(AssignmentExpression|ForInStatement|ForOfStatement)$/.test(node.type);
  return hasTarget ? targetsOf(slotOf(node, 'left') as Node) : [];
}
