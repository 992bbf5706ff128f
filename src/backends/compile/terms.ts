import type { Term } from '../../../planner/expr/term.js';
import { type Code, quote } from './code.js';
import { type Row, readOf, realize } from './rows.js';

/**
 * The text of a self-contained term. It is written from the tree, so none of a callback's own text is used.
 * @example termText(code, readCallback('f => f.delay > 15').body, row) // '(row_1["delay"] > 15)'
 */
export function termText(code: Code, term: Term, row: Row): string {
  const text = (part: Term): string => termText(code, part, row);
  switch (term.kind) {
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
      if (object.kind === 'parameter' && 'fields' in row) return `(${readOf(code, row, name)})`;
      return `${text(object)}${optional ? '?.' : ''}[${quote(name)}]`;
    }
    case 'call':
      return `${text(term.callee)}(${term.args.map(text).join(', ')})`;
    case 'chain':
      return `(${text(term.chain)})`;
    case 'unary':
      return `(${term.operator} ${text(term.operand)})`;
    case 'binary':
    case 'logical':
      return `(${text(term.left)} ${term.operator} ${text(term.right)})`;
    case 'conditional':
      return `(${text(term.test)} ? ${text(term.ifTrue)} : ${text(term.ifFalse)})`;
    default:
      throw new TypeError(`A plan cannot hold a term of the kind ${term.kind}.`);
  }
}
