import { match } from 'ts-pattern';
import type { Term } from '../../../planner/expr/term.js';
import { type Code, quote } from './code.js';
import { type Row, readOf, realize } from './rows.js';

/**
 * The text of a self-contained term. It is written from the tree, so none of a callback's own text is used.
 * @example termText(code, readCallback('f => f.delay > 15').body, row) // '(row_1["delay"] > 15)'
 */
export function termText(code: Code, term: Term, row: Row): string {
  const text = (part: Term): string => termText(code, part, row);
  return match(term)
    .with({ kind: 'parameter' }, () => realize(code, row).variable)
    .with({ kind: 'literal' }, ({ value }) => `(${JSON.stringify(value) ?? 'undefined'})`)
    .with({ kind: 'bigint' }, ({ digits }) => `(${BigInt(digits)}n)`)
    .with({ kind: 'template' }, ({ texts, values }) => {
      const parts = values.map((value, position) => `\`\${${text(value)}}\` + ${quote(texts[position + 1] as string)}`);
      return `(${[quote(texts[0] as string), ...parts].join(' + ')})`;
    })
    .with({ kind: 'member' }, ({ object, name, optional }) => {
      if (object.kind === 'parameter' && 'fields' in row) return `(${readOf(code, row, name)})`;
      return `${text(object)}${optional ? '?.' : ''}[${quote(name)}]`;
    })
    .with({ kind: 'call' }, ({ callee, args }) => `${text(callee)}(${args.map(text).join(', ')})`)
    .with({ kind: 'chain' }, ({ chain }) => `(${text(chain)})`)
    .with({ kind: 'unary' }, ({ operator, operand }) => `(${operator} ${text(operand)})`)
    .with(
      { kind: 'binary' },
      { kind: 'logical' },
      ({ left, operator, right }) => `(${text(left)} ${operator} ${text(right)})`,
    )
    .with(
      { kind: 'conditional' },
      ({ test, ifTrue, ifFalse }) => `(${text(test)} ? ${text(ifTrue)} : ${text(ifFalse)})`,
    )
    .otherwise(({ kind }) => {
      throw new TypeError(`A plan cannot hold a term of the kind ${kind}.`);
    });
}
