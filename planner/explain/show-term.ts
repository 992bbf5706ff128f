import { match } from 'ts-pattern';
import type { ObjectEntry, Term } from '../expr/term.js';
import { showName, showValue } from '../show-value.js';
import { oneLine } from './show-source.js';

/** From the loosest to the tightest. */
const LEVELS = [
  ['?:'],
  ['??', '||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['===', '!==', '==', '!='],
  ['<', '<=', '>', '>='],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
  ['unary'],
  ['chain'],
  ['primary'],
];

/** A term as JavaScript, with `row` for its first parameter. */
export function showTerm(term: Term): string {
  return match(term)
    .with({ kind: 'parameter' }, ({ index }) => (index === 0 ? 'row' : `argument${index + 1}`))
    .with({ kind: 'free' }, ({ name }) => name)
    .with({ kind: 'literal' }, ({ value }) => showValue(value))
    .with({ kind: 'bigint' }, ({ digits }) => `${digits}n`)
    .with({ kind: 'regex' }, ({ pattern, flags }) => `/${pattern}/${flags}`)
    .with({ kind: 'template' }, ({ texts, values }) => {
      const holes = values.map((value) => `\${${showTerm(value)}}`);
      return `\`${texts.map((text, position) => escapeTemplate(text) + (holes[position] ?? '')).join('')}\``;
    })
    .with({ kind: 'member' }, ({ object, name, optional }) => target(object) + showAccess(name, optional))
    .with({ kind: 'index' }, ({ object, index, optional }) => `${target(object, optional)}[${showTerm(index)}]`)
    .with({ kind: 'call' }, ({ callee, args, optional }) => `${target(callee, optional)}(${showTerms(args)})`)
    .with({ kind: 'new' }, ({ callee, args }) => `new ${enclose(callee, callee.kind !== 'free')}(${showTerms(args)})`)
    .with({ kind: 'chain' }, ({ chain }) => showTerm(chain))
    .with({ kind: 'unary' }, ({ operator, operand }) => {
      const mayMerge = operand.kind === 'unary' && operator !== '!';
      return (operator === 'typeof' ? 'typeof ' : operator) + enclose(operand, mayMerge || isLooser(operand, 'unary'));
    })
    .with({ kind: 'binary' }, { kind: 'logical' }, ({ operator, left, right }) => {
      const encloseLeft = isLooser(left, operator === '**' ? 'chain' : operator) || clashes(left, operator);
      const encloseRight = levelOf(operatorOf(right)) <= levelOf(operator) || clashes(right, operator);
      return `${enclose(left, encloseLeft)} ${operator} ${enclose(right, encloseRight)}`;
    })
    .with({ kind: 'conditional' }, ({ test, ifTrue, ifFalse }) => {
      return `${enclose(test, test.kind === 'conditional')} ? ${showTerm(ifTrue)} : ${showTerm(ifFalse)}`;
    })
    .with({ kind: 'array' }, ({ items }) => `[${showTerms(items)}]`)
    .with({ kind: 'object' }, ({ entries }) => (entries.length > 0 ? `{ ${entries.map(showEntry).join(', ')} }` : '{}'))
    .with({ kind: 'function' }, ({ id, length, body }) => {
      const parameters = Array.from({ length }, (_, index) => showTerm({ kind: 'argument', of: id, index }));
      return `((${parameters.join(', ')}) => (${showTerm(body)}))`;
    })
    .with({ kind: 'argument' }, ({ of, index }) => `argument${index + 1}Of${of}`)
    .with({ kind: 'opaque' }, ({ text }) => oneLine(text))
    .exhaustive();
}

/** Reading a name off something. */
export function showAccess(name: string, optional = false): string {
  if (showName(name) === name) return `${optional ? '?.' : '.'}${name}`;
  return `${optional ? '?.' : ''}[${/^(0|[1-9]\d{0,8})$/.test(name) ? name : showName(name)}]`;
}

function showEntry(entry: ObjectEntry): string {
  return match(entry)
    .with({ kind: 'field' }, ({ name, value }) => `${showName(name)}: ${showTerm(value)}`)
    .with({ kind: 'computed' }, ({ key, value }) => `[${showTerm(key)}]: ${showTerm(value)}`)
    .with({ kind: 'spread' }, ({ value }) => `...${showTerm(value)}`)
    .exhaustive();
}

function showTerms(terms: readonly Term[]): string {
  return terms.map(showTerm).join(', ');
}

function target(term: Term, optional = false): string {
  const isNumber = term.kind === 'literal' && typeof term.value === 'number';
  return enclose(term, isNumber || isLooser(term, 'primary')) + (optional ? '?.' : '');
}

function enclose(term: Term, isEnclosed: boolean): string {
  return isEnclosed ? `(${showTerm(term)})` : showTerm(term);
}

function isLooser(term: Term, operator: string): boolean {
  return levelOf(operatorOf(term)) < levelOf(operator);
}

/** JavaScript does not let `??` stand beside `&&` or `||` without brackets. */
function clashes(term: Term, operator: string): boolean {
  return term.kind === 'logical' && (term.operator === '??') !== (operator === '??');
}

function operatorOf(term: Term): string {
  if (term.kind === 'binary' || term.kind === 'logical') return term.operator;
  if (term.kind === 'conditional') return '?:';
  return term.kind === 'unary' || term.kind === 'chain' ? term.kind : 'primary';
}

function levelOf(operator: string): number {
  return LEVELS.findIndex((level) => level.includes(operator));
}

function escapeTemplate(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/`|\$\{/g, '\\$&');
}
