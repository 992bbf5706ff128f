import { combineUsages, usageOf } from '../../../planner/expr/usage.js';
import type { Probe } from '../../../planner/plan/lookup.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { indexReaders } from '../../operators/indexes/provided.js';
import { passesRightKeys, passRightKeys } from '../../operators/join.js';
import { JoinKeys, NO_MATCH } from '../../operators/join-keys.js';
import { JoinTable } from '../../operators/join-table.js';
import { callOperator } from './call-operator.js';
import type { Code } from './code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, type Emitting, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { HeldRows } from './held-rows.js';
import { callWithParts, findText, onceForEachText } from './join-keys.js';
import { readLeftFirst } from './left-first.js';
import { loop } from './loops.js';
import { type Row, realize, realizeFor } from './rows.js';

type Join = NodeOf<'join'>;

/** The names of a right side's `JoinKeys` and `JoinTable`, and its rows. A semi or anti join fills only the first. */
interface RightSide {
  readonly keys: string;
  readonly table: string;
  readonly rows: HeldRows;
}

/** A hash join. Neither the joined row nor the right one is built unless a later step needs it whole. */
export const emitJoin: Emitter<'join'> = (node, emitting) => {
  const { code } = emitting;
  const { kind, leftKeys, rightKeys } = node;
  if (kind === 'full') {
    callOperator(node, emitting);
    return;
  }

  const right: RightSide = {
    keys: code.value('keys', code.create(JoinKeys, String(rightKeys.length), String(passesRightKeys(node)))),
    table: node.as === undefined ? 'undefined' : code.value('table', code.create(JoinTable)),
    rows: new HeldRows(code, node.inputs[1]),
  };
  const readRight = (): void => readRightRows(node, right, emitting);
  const join = (row: Row, key: readonly string[]): void => {
    const number = onceForEachText(code, key, findText(right.keys, key));
    joinLeftRow(node, right, row, code.value('number', number), emitting);
  };
  if (node.leftBatch !== undefined) {
    readLeftFirst(node, emitting, { readRight, join });
    return;
  }

  if (node.probe === undefined) readRight();
  const readMatches = node.probe && probing(code, node.probe, readRight);
  const repeatsRows = kind === 'inner' || kind === 'left' || kind === 'cross';
  eachInputRow(node, emitting, (given) => {
    // A copy that is not made yet reads its original anew for each match, and by the second that may have been changed.
    const mustCopyNow = repeatsRows && code.effects.changes === 'rows' && 'fields' in given && given.base !== undefined;
    const row = mustCopyNow ? realize(code, given) : given;
    const key = leftKeys.map((part) => compileValue(code, part, row));
    readMatches?.(key[0] as string);
    join(row, key);
  });
};

/** V8 optimizes a function of one loop sooner and better than one of many, which it starts again on at each new loop. */
function inOwnFunction(code: Code, writeBody: () => void): void {
  if (code.sample.isAsync) {
    writeBody();
    return;
  }
  const name = code.name('readRight');
  code.block(`function ${name}()`, writeBody);
  code.line(`${name}();`);
}

/** Writes the reading of the right side as a function, and gives what writes its call for the rows that a key needs. */
function probing(code: Code, probe: Probe, readRight: () => void): (key: string) => void {
  const [async, wait] = code.sample.isAsync ? ['async ', 'await '] : ['', ''];
  const prober = code.value('prober', code.create(indexReaders.Prober, code.constant(probe), 'args'));
  const readListed = code.name('readListed');
  code.block(`${async}function ${readListed}()`, readRight);
  return (key) => code.line(`if (${prober}.listsRowsFor(${key})) ${wait}${readListed}();`);
}

function readRightRows(node: Join, { keys, table, rows }: RightSide, { code, produce }: Emitting): void {
  const add = (given: Row): void => {
    const row = realizeFor(code, given, combineUsages(node.rightKeys.map(usageOf)));
    const key = node.rightKeys.map((part) => compileValue(code, part, row));
    const number = onceForEachText(code, key, callWithParts(`${keys}.add`, key));
    if (node.as === undefined) {
      code.line(`${number};`);
    } else {
      code.line(`${table}.add(${number});`);
      rows.add(row);
    }
  };
  inOwnFunction(code, () => produce(node.inputs[1], add));
  rows.seal();
  if (passesRightKeys(node)) code.line(`${code.call(passRightKeys, code.constant(node), 'args', keys)};`);
}

function joinLeftRow(node: Join, right: RightSide, left: Row, number: string, { code, consume }: Emitting): void {
  const { kind } = node;
  if (kind === 'semi' || kind === 'anti') {
    code.block(`if (${number} ${kind === 'semi' ? '!==' : '==='} ${NO_MATCH})`, () => consume(left));
    return;
  }

  const { table, rows } = right;
  const joined = (value: string): void => {
    consume(withFields(narrowed(startCopy(code, left, node.step), node), [[node.as as string, value]]));
  };
  const at = code.variable('match', `${table}.first(${number})`);
  const isMatch = `${at} !== ${NO_MATCH}`;
  if (kind === 'group') {
    joined(listOfMatches(code, right, at));
  } else if (kind === 'left') {
    loop(code, 'do', () => {
      const match = code.variable('right');
      code.block(`if (${isMatch})`, () => code.line(`${match} = ${rows.share(at).variable};`));
      joined(match);
    });
    code.line(`while (${isMatch} && (${at} = ${table}.after(${at})) !== ${NO_MATCH});`);
  } else {
    loop(code, `for (; ${isMatch}; ${at} = ${table}.after(${at}))`, () => joined(rows.share(at).variable));
  }
}

/** The list of a group join. Often only its length is read, and then it is never made. */
function listOfMatches(code: Code, { table, rows }: RightSide, first: string): string {
  const [listFrom, at] = [code.name('listFrom'), code.name('at')];
  code.block(`const ${listFrom} = (${at}) =>`, () => {
    const list = code.value('list', '[]');
    code.block(`for (; ${at} !== ${NO_MATCH}; ${at} = ${table}.after(${at}))`, () => {
      code.line(`${list}.push(${rows.share(at).variable});`);
    });
    code.line(`return ${list};`);
  });
  code.line(';');
  if (code.effects.changes === 'rows') return code.value('matches', `${listFrom}(${first})`);

  const list = `(${code.variable('matches')} ??= ${listFrom}(${first}))`;
  code.deferred.set(list, { fields: new Map([['length', `${table}.countFrom(${first})`]]), isSparse: true });
  return list;
}
