import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { STAMPS_NAME } from '../closures/stamp.js';
import type { Chosen } from './choose.js';
import type { Place } from './places.js';
import { siteLiteral, stringLiteral } from './site-text.js';
import { around, isCalledAtOnce, isClass, isFunction, keyOf, type ParsedFile, slotOf } from './syntax.js';

/** Every name that marks add to a file starts with this. */
export const PREFIX = '$quern';

const PURE = '/* @__PURE__ */';
/** Code of ours is none of the application's, so it counts for no coverage. */
const UNCOUNTED = '/* istanbul ignore next */';
const STAMPS = `globalThis.${STAMPS_NAME}`;

/** The mark function's last argument. A bundler takes reading a member for an effect, so that is done inside. */
const GIVE_MEMBER = 1;
const IN_PROTOTYPE = 2;

/**
 * Marked code imports nothing, so it works in any kind of file and in any package. Each file has this function, which is
 * hoisted and so is there even for a circular import. Before Quern has loaded, it leaves a stand-in for the stamps.
 */
const MARK_FUNCTION = [
  `${UNCOUNTED} function ${PREFIX}(target, site, capture, key, mode) {`,
  `${STAMPS} || globalThis.Object.defineProperty(globalThis, '${STAMPS_NAME}', { value: {`,
  'early: new globalThis.WeakMap(),',
  'mark(target, site, capture, key) { this.early.set(key == null ? target : target[key], [site, capture]); return target; }',
  '} });',
  `${STAMPS}.mark(mode === ${IN_PROTOTYPE} ? target.prototype : target, site, capture, key);`,
  `return mode === ${GIVE_MEMBER} ? target[key] : target; }`,
].join(' ');

/** For use inside a function whose text may be sent elsewhere: it needs no name of the file, and no Quern. */
const PORTABLE_MARK = `(${UNCOUNTED} ${STAMPS} || { mark(target) { return target; } }).mark`;

/** Adds the marks to a file. No code moves, and no line gets another number. */
export class MarkWriter {
  private readonly output: MagicString;
  private readonly closedStatements = new Set<number>();
  private needsMarkFunction = false;
  private results = 0;

  /** @param isForBundler Whether functions that nothing uses are going to be dropped. */
  constructor(
    private readonly file: ParsedFile,
    private readonly isForBundler: boolean,
    private readonly putsOffReadings: boolean,
  ) {
    this.output = new MagicString(file.code);
  }

  /** Outer functions must come before inner ones. */
  write(functions: readonly Chosen[]): MagicString {
    for (const chosen of functions) {
      const { fn, place } = chosen;
      const facts = `${siteLiteral(chosen, this.putsOffReadings)}, ${getterOf(chosen)}`;
      if (place.kind === 'expression') this.markExpression(fn, facts, place.name);
      else if (place.kind === 'declaration') this.markDeclaration(fn, facts, place);
      else if (place.kind === 'object method') this.markObjectMethod(facts, place);
      else this.markClassMethod(fn, facts, place);
    }
    // A portable mark needs the stamps or their stand-in to exist. Marking a function around it sees to that. Where
    // there is no such function, the file starts with an empty mark.
    const marked = new Set<Node>(functions.map(({ fn }) => fn));
    const portable = functions.filter(({ fn, place }) =>
      mayBeSentAway(place.kind === 'class method' ? place.statement : fn),
    );
    if (portable.some(({ fn }) => !around(fn, (outer) => marked.has(outer)))) {
      this.needsMarkFunction = true;
      this.insertAtStart(this.file.program, `${UNCOUNTED} ${PREFIX}({});`);
    }
    if (this.needsMarkFunction) this.output.appendRight(this.file.program.body.at(-1)?.end ?? 0, `;${MARK_FUNCTION}`);
    return this.output;
  }

  private markExpression(fn: Node, facts: string, name: string | undefined): void {
    if (name === undefined) {
      this.wrap(fn, `${PURE} ${this.markerAt(fn)}(`, `, ${facts})`);
      return;
    }
    // As a member it gets the name that it had. The object goes through the call, or a minifier would take it out.
    const key = stringLiteral(name);
    const ending = mayBeSentAway(fn) ? `)[${key}]` : `, ${GIVE_MEMBER})`;
    this.wrap(fn, `${PURE} ${this.markerAt(fn)}({ ${key}: `, ` }, ${facts}, ${key}${ending}`);
  }

  private markObjectMethod(facts: string, { object, key }: Place & { kind: 'object method' }): void {
    const after = `, ${facts}, ${stringLiteral(key)})`;
    // Node finds a CommonJS module's exports by the text `module.exports = {`, so that must stay in one piece.
    const user = object.parent as Node;
    const isExports = user.type === 'AssignmentExpression' && user.operator === '=' && keyOf(user.left) === 'exports';
    if (isExports && user.parent?.parent?.type === 'Program') this.wrap(user, `${this.markerAt(user)}(`, after);
    else this.wrap(object, `${PURE} ${this.markerAt(object)}(`, after);
  }

  private wrap(node: Node, before: string, after: string): void {
    this.output.appendRight(node.start, ` ${before}`);
    this.output.prependLeft(node.end, after);
    // A line that starts with a bracket cannot continue `() => {}`, but it would continue the call.
    if (!endsStatement(node) || this.closedStatements.has(node.end)) return;
    this.closedStatements.add(node.end);
    this.output.appendLeft(node.end, ';');
  }

  private markDeclaration(fn: Node, facts: string, { block, name }: Place & { kind: 'declaration' }): void {
    const target = name ?? this.nameDefaultExport(fn);
    if (target === undefined) return;
    this.insertAtStart(block, this.markStatement(fn, block, `${this.markerAt(fn)}(${target}, ${facts})`));
  }

  /** Gives `export default function () {}` a variable. The result is code for the function, with its name restored. */
  private nameDefaultExport(fn: Node): string | undefined {
    const keywords = /(?:async\s+)?function\s*\*?(?=\s*[(<])/y;
    keywords.lastIndex = fn.start;
    if (!keywords.test(this.file.code)) return undefined;
    this.output.appendLeft(keywords.lastIndex, ` ${PREFIX}Default`);
    return `${PURE} globalThis.Object.defineProperty(${PREFIX}Default, 'name', { value: 'default' })`;
  }

  private markClassMethod(fn: Node, facts: string, place: Place & { kind: 'class method' }): void {
    const { statement, variable, key, isStatic } = place;
    const rest = `${facts}, ${stringLiteral(key)}`;
    let args = `${variable}, ${rest}`;
    if (!isStatic) args = mayBeSentAway(statement) ? `${variable}.prototype, ${rest}` : `${args}, ${IN_PROTOTYPE}`;
    const mark = this.markStatement(fn, statement.parent as Node, `${this.markerAt(statement)}(${args})`);
    this.output.appendRight(statement.end, `;${mark}`);
  }

  /**
   * Bundlers keep any call or assignment, and with it the function, but drop a pure call whose result is unused. So the
   * function itself uses the result, in a test that is never true, and its mark stays for just as long as it does.
   */
  private markStatement(fn: Node, block: Node, mark: string): string {
    if (block.type !== 'Program' || !this.isForBundler) return `${UNCOUNTED} ${mark};`;
    const result = `${PREFIX}${++this.results}`;
    this.insertAtStart(slotOf(fn, 'body') as Node, `${UNCOUNTED} if (typeof ${result} === 'symbol') throw 0;`);
    return `${UNCOUNTED} var ${result} = ${PURE} ${mark};`;
  }

  /** Inserts a statement before all others of a block, but after its directives. */
  private insertAtStart(block: Node, statement: string): void {
    const statements = slotOf(block, 'body') as Node[];
    const lastDirective = statements.findLast((each) => 'directive' in each && typeof each.directive === 'string');
    if (lastDirective) this.output.appendLeft(lastDirective.end, `;${statement}`);
    else this.output.appendLeft(this.startInside(block), statement);
  }

  private startInside(block: Node): number {
    if (block.type === 'Program') return /^#!.*\r?\n/.exec(this.file.code)?.[0].length ?? 0;
    return block.type === 'StaticBlock' ? (block.body[0] as Node).start : block.start + 1;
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

/** Whether a node is the last thing in a statement or a field that has no semicolon. */
function endsStatement(node: Node): boolean {
  const statement = around(node, ({ type }) =>
    /(Statement|Declaration|PropertyDefinition|AccessorProperty)$/.test(type),
  );
  const loop = statement?.parent?.type.startsWith('For') ? statement.parent : undefined;
  return statement?.end === node.end && (loop === undefined || slotOf(loop, 'body') === statement);
}

function getterOf({ reads }: Chosen): string {
  const position = `${PREFIX}At`;
  const cases = reads.map((read, at) => `${position} === ${at} ? ${read} : `);
  return cases.length === 0 ? 'void 0' : `${UNCOUNTED} (${position}) => ${cases.join('')}void 0`;
}
