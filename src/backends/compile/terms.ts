import type { CapturingTerm } from '../../../planner/expr/self-contained.js';
import { type Code, quote } from './code.js';
import { deferredField, type Row, readOf, realize } from './rows.js';

/** The operators that see a date as its time. */
const TAKES_TIMES = ['<', '<=', '>', '>=', '-'];

/**
 * The text of a term, with `captured` giving that of each free name. It is written from the tree, so none of a
 * callback's own text is used.
 */
export function termText(code: Code, term: CapturingTerm, row: Row, captured?: (name: string) => string): string {
  const text = (part: CapturingTerm): string => termText(code, part, row, captured);
  switch (term.kind) {
    case 'free':
      return (captured as (name: string) => string)(term.name);
    case 'parameter':
      return realize(code, row).variable;
    case 'literal':
      return `(${JSON.stringify(term.value) ?? 'undefined'})`;
    case 'bigint':
      return `(${BigInt(term.digits)}n)`;
    case 'template': {
      const { texts, values } = term;
      const parts = values.map((value, position) => `\`\${${text(value)}}\` + ${quote(texts[position + 1] as string)}`);
      return `(${[quote(texts[0] as string), ...parts].join(' + ')})`;
    }
    case 'member': {
      const { object, name, optional } = term;
      if (object.kind === 'parameter' && 'fields' in row) return enclosed(code, readOf(code, row, name));
      const owner = text(object);
      return deferredField(code, owner, name) ?? `${owner}${optional ? '?.' : ''}[${quote(name)}]`;
    }
    case 'call':
      return callText(code, term, row, text);
    case 'chain':
      return enclosed(code, text(term.chain));
    case 'unary':
      return `(${term.operator} ${text(term.operand)})`;
    case 'binary': {
      const { left, operator, right } = term;
      const operand = TAKES_TIMES.includes(operator)
        ? (part: CapturingTerm) => numericText(code, text(part), term)
        : text;
      return `(${operand(left)} ${operator} ${operand(right)})`;
    }
    case 'logical':
      return `(${text(term.left)} ${term.operator} ${text(term.right)})`;
    case 'conditional':
      return `(${text(term.test)} ? ${text(term.ifTrue)} : ${text(term.ifFalse)})`;
  }
}

/** Adds parentheses, except to a deferred value, which `code.deferred` could then no longer find by its text. */
function enclosed(code: Code, text: string): string {
  return code.deferred.has(text) ? text : `(${text})`;
}

function callText(
  code: Code,
  { callee, args }: CapturingTerm & { kind: 'call' },
  row: Row,
  text: (part: CapturingTerm) => string,
): string {
  const values = args.map(text).join(', ');
  if (callee.object.kind === 'parameter' && 'fields' in row) {
    return `${text(callee)}(${values})`;
  }
  const owner = text(callee.object);
  const known = args.length === 0 ? code.deferred.get(owner)?.resultOf?.(callee.name) : undefined;
  return known ?? `${owner}${callee.optional ? '?.' : ''}[${quote(callee.name)}](${values})`;
}

/** An operand, with a date's time in place of the date. V8 takes ten times as long to find that out for itself. */
function numericText(code: Code, text: string, { left, right }: CapturingTerm & { kind: 'binary' }): string {
  const deferred = code.deferred.get(text);
  if (deferred?.timeOrMissing !== undefined) return deferred.timeOrMissing;
  const mayBeDate =
    !deferred?.isPrimitive && [left, right].every(({ kind }) => ['member', 'chain', 'free'].includes(kind));
  return mayBeDate ? code.call(timeIfDate, text) : text;
}

function timeIfDate(value: unknown): unknown {
  if (typeof value !== 'object' || !(value instanceof Date)) return value;
  const { prototype } = Date;
  const isStandard = value.valueOf === prototype.valueOf && value[Symbol.toPrimitive] === prototype[Symbol.toPrimitive];
  return isStandard ? prototype.getTime.call(value) : value;
}
