import { combineUsages, usageOf } from '../../../planner/expr/usage.js';
import { JoinTable, NO_MATCH } from '../../operators/join-table.js';
import { callOperator } from './call-operator.js';
import { narrowed, startCopy, withFields } from './copies.js';
import type { Emitter } from './emitter.js';
import { compileValue } from './expressions.js';
import { loop } from './loops.js';
import { type Row, realize, realizeFor } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** A hash join. The joined row is not built unless a later step needs it whole. */
export const emitJoin: Emitter<'join'> = (node, emitting) => {
  const { code, produce, consume } = emitting;
  const { kind, leftKeys, rightKeys } = node;
  if (kind === 'full') {
    callOperator(node, emitting);
    return;
  }

  const table = code.value('table', code.create(JoinTable, String(rightKeys.length)));
  produce(node.inputs[1], (given) => {
    const row = realizeFor(code, given, combineUsages(rightKeys.map(usageOf)));
    const keys = rightKeys.map((key) => compileValue(code, key, row));
    const { variable } = realize(code, row);
    code.line(
      keys.length === 1
        ? `${table}.addUnder(${variable}, ${keys[0]});`
        : `${table}.add(${variable}, [${keys.join(', ')}]);`,
    );
  });
  const rows = code.value('rows', `${table}.rows`);
  const joined = (left: Row, right: string): void => {
    consume(
      withFields(narrowed(startCopy(code, left, node.step), node), [[node.as as string, code.value('right', right)]]),
    );
  };

  const repeatsRows = kind === 'inner' || kind === 'left' || kind === 'cross';

  eachInputRow(node, emitting, (given) => {
    // A copy that is put off reads its original anew for each match, and by the second that may have been changed.
    const mustCopyNow = repeatsRows && code.effects.changes === 'rows' && 'fields' in given && given.base !== undefined;
    const row = mustCopyNow ? realize(code, given) : given;
    const keys = leftKeys.map((key) => compileValue(code, key, row));
    const at = code.variable(
      'match',
      keys.length === 1 ? `${table}.firstOf(${keys[0]})` : `${table}.first([${keys.join(', ')}])`,
    );
    const isMatch = `${at} !== ${NO_MATCH}`;
    switch (kind) {
      case 'semi':
        return code.block(`if (${isMatch})`, () => consume(row));
      case 'anti':
        return code.block(`if (!(${isMatch}))`, () => consume(row));
      case 'group':
        return joined(row, `${table}.chainFrom(${at})`);
      case 'inner':
      case 'cross':
        return loop(code, `for (; ${isMatch}; ${at} = ${table}.after(${at}))`, () => joined(row, `${rows}[${at}]`));
      case 'left':
        loop(code, 'do', () => joined(row, `${isMatch} ? ${rows}[${at}] : undefined`));
        return code.line(`while (${isMatch} && (${at} = ${table}.after(${at})) !== ${NO_MATCH});`);
      default:
        return kind satisfies never;
    }
  });
};
