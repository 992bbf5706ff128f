import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { STAMPS_NAME } from '../closures/stamp.js';
import type { Chosen } from './choose.js';
import type { Place } from './places.js';
import { around, isCalledAtOnce, isClass, isFunction, type ParsedFile, slotOf } from './syntax.js';

/** Every name that marks add to a file starts with this. */
export const PREFIX = '$quern';

const PURE = '/* @__PURE__ */';
/** Code of ours is none of the application's, so it counts for no coverage. V8's reporters heed this too. */
const UNCOUNTED = '/* istanbul ignore next */';
const STAMPS = `globalThis.${STAMPS_NAME}`;

/**
 * Marked code imports nothing, so it works in any kind of file and in any package. If it runs before Quern has loaded,
 * it leaves a stand-in for the stamps, which Quern takes over.
 */
const LEAVE_STAND_IN =
  `${STAMPS} || globalThis.Object.defineProperty(globalThis, '${STAMPS_NAME}', { value: { ` +
  'early: new globalThis.WeakMap(), mark(t, s, c, k) { this.early.set(k == null ? t : t[k], [s, c]); return t; } } });';

/** It is hoisted, so it is there even for a circular import. With `p` it gives the member, and not what holds it. */
const MARK_FUNCTION = `${UNCOUNTED} function ${PREFIX}(t, s, c, k, p) { ${LEAVE_STAND_IN} ${STAMPS}.mark(t, s, c, k); return p ? t[k] : t; }`;

/** For use inside a function whose text may be sent elsewhere: it needs no name of the file, and no Quern. */
const PORTABLE_MARK = `(${UNCOUNTED} ${STAMPS} || ${UNCOUNTED} { mark: (t) => t }).mark`;

/** Adds the marks to a file. No code moves, and no line gets another number. */
export class MarkWriter {
  private readonly output: MagicString;
  private readonly marksByClass = new Map<Node, string[]>();
  private needsMarkFunction = false;

  /** @param isForBundler Whether functions that nothing uses are going to be dropped. */
  constructor(
    private readonly file: ParsedFile,
    private readonly isForBundler: boolean,
  ) {
    this.output = new MagicString(file.code);
  }

  /** Outer functions must come before inner ones. */
  write(functions: readonly Chosen[]): MagicString {
    for (const chosen of functions) {
      const { fn, place } = chosen;
      const facts = `${stringLiteral(JSON.stringify(chosen.site))}, ${getterOf(chosen)}`;
      if (place.kind === 'expression') this.markExpression(fn, facts, place.name);
      else if (place.kind === 'declaration') this.markDeclaration(chosen, facts, place);
      else if (place.kind === 'object method') this.wrap(place.object, '', `, ${facts}, ${stringLiteral(place.key)})`);
      else this.noteClassMethod(facts, place);
    }
    for (const [owner, marks] of this.marksByClass) this.markClass(owner, marks);
    if (this.needsMarkFunction) this.output.appendRight(this.file.program.body.at(-1)?.end ?? 0, `;${MARK_FUNCTION}`);
    return this.output;
  }

  private markExpression(fn: Node, facts: string, name: string | undefined): void {
    if (name === undefined) {
      this.wrap(fn, '', `, ${facts})`);
      return;
    }
    // As a member it gets the name that it had. The object goes through the call, or a minifier would take it out.
    const key = stringLiteral(name);
    this.wrap(fn, `{ ${key}: `, ` }, ${facts}, ${key}${mayBeSentAway(fn) ? `)[${key}]` : ', 1)'}`);
  }

  private wrap(node: Node, before: string, after: string): void {
    this.output.appendRight(node.start, ` ${PURE} ${this.markerAt(node)}(${before}`);
    this.output.prependLeft(node.end, after);
  }

  private markDeclaration({ fn }: Chosen, facts: string, { block, name }: Place & { kind: 'declaration' }): void {
    const variable = name ?? `${PREFIX}Default`;
    let target = variable;
    if (name === undefined) {
      const keyword = /(?:async\s+)?function\s*\*?/y;
      keyword.lastIndex = fn.start;
      if (!keyword.test(this.file.code)) return;
      this.output.appendLeft(keyword.lastIndex, ` ${variable}`);
      target = `${PURE} globalThis.Object.defineProperty(${variable}, 'name', { value: 'default' })`;
    }
    const mark = `${this.markerAt(fn)}(${target}, ${facts})`;
    if (block.type !== 'Program' || !this.isForBundler) {
      this.insertAtStart(block, `${UNCOUNTED} ${mark};`);
      return;
    }
    // Bundlers keep every assignment and its function, and drop every pure call whose result is unused. So the function
    // itself uses the result, in a test that is never true, and the mark stays just as long as the function does.
    const result = `${PREFIX}_${variable}`;
    this.insertAtStart(block, `${UNCOUNTED} var ${result} = ${PURE} ${mark};`);
    this.insertAtStart(fn.body as Node, `${UNCOUNTED} if (typeof ${result} === 'symbol') throw 0;`);
  }

  private noteClassMethod(facts: string, { owner, key, isStatic }: Place & { kind: 'class method' }): void {
    const marks = this.marksByClass.get(owner) ?? [];
    marks.push(`${STAMPS}.mark(${isStatic ? 'this' : 'this.prototype'}, ${facts}, ${stringLiteral(key)});`);
    this.marksByClass.set(owner, marks);
  }

  /** A static block would keep an unused class in a bundle. The field reads itself, or a minifier would remove it. */
  private markClass(owner: Node, marks: readonly string[]): void {
    const field = `#${PREFIX}`;
    const value = `${PURE} (() => { ${LEAVE_STAND_IN} ${marks.join(' ')} return () => this.${field}; })()`;
    this.output.appendLeft((slotOf(owner, 'body') as Node).start + 1, ` ${UNCOUNTED} static ${field} = ${value};`);
  }

  /** Inserts a statement before all others of a block, but after its directives. */
  private insertAtStart(block: Node, statement: string): void {
    const statements = slotOf(block, 'body') as Node[];
    const lastDirective = statements.findLast((each) => 'directive' in each && typeof each.directive === 'string');
    if (lastDirective) this.output.appendLeft(lastDirective.end, `;${statement}`);
    else if (block.type === 'Program')
      this.output.appendLeft(/^(?:#!.*\r?\n)?/.exec(this.file.code)?.[0].length ?? 0, statement);
    else if (block.type === 'StaticBlock') this.output.appendLeft(statements[0]?.start ?? block.end - 1, statement);
    else this.output.appendLeft(block.start + 1, statement);
  }

  private markerAt(node: Node): string {
    if (mayBeSentAway(node)) return PORTABLE_MARK;
    this.needsMarkFunction = true;
    return PREFIX;
  }
}

/** Whether a node is part of some value's `toString()`, which a worker or a browser page may be given to run. */
function mayBeSentAway(node: Node): boolean {
  return around(node, (outer) => isClass(outer) || (isFunction(outer) && !isCalledAtOnce(outer))) !== undefined;
}

function getterOf({ reads }: Chosen): string {
  const position = `${PREFIX}At`;
  const cases = reads.flatMap((read, at) => (read === undefined ? [] : `${position} === ${at} ? ${read} : `));
  return cases.length === 0 ? 'void 0' : `${UNCOUNTED} (${position}) => ${cases.join('')}void 0`;
}

/** In single quotes, since JSON is full of double ones. */
function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (found) => ESCAPES[found] ?? found);
  return `'${escaped}'`;
}

const ESCAPES: Record<string, string> = { '\\"': '"', "'": "\\'", '\u2028': '\\u2028', '\u2029': '\\u2029' };
