// The steps that handle each row as it comes.
import { field } from '../../../planner/expr/expr.js';
import { bodyOf } from '../../../planner/expr/origin.js';
import { isThenable } from '../../feeds/async-feeds.js';
import { openInner } from '../../feeds/sources.js';
import { innerIterable } from '../../values/iterables.js';
import { quote } from './code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileRow, compileValue } from './expressions.js';
import { keyTable } from './key-table.js';
import { loopOverArray, loopOverFeed, loopOverIterable } from './loops.js';
import { recordOf } from './rows.js';

export const emitFilter: Emitter<'filter'> = (node, emitting) => {
  const { code, consume } = emitting;
  const { predicate, errorFlag } = node;
  if (errorFlag !== undefined) code.line(`run.errorFlags[${errorFlag}] ??= false;`);
  eachInputRow(node, emitting, (row) => {
    let passes: string;
    if (errorFlag === undefined) {
      passes = compileValue(code, predicate, row);
    } else {
      passes = code.variable('passes', 'true');
      code.block('try', () => code.line(`${passes} = ${compileValue(code, predicate, row)};`));
      code.line(`catch { run.errorFlags[${errorFlag}] = true; }`);
    }
    code.block(`if (${passes})`, () => consume(row));
  });
};

export const emitRecheck: Emitter<'recheck'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    const passes = code.variable(
      'passes',
      `${code.perRun('errorFlags', 'run.errorFlags')}[${node.errorFlag}] === false`,
    );
    code.block(`if (!${passes})`, () => code.line(`${passes} = ${compileValue(code, node.predicate, row)};`));
    code.block(`if (${passes})`, () => consume(row));
  });
};

export const emitMap: Emitter<'map'> = (node, emitting) => {
  eachInputRow(node, emitting, (row) => emitting.consume(compileRow(emitting.code, node.value, row)));
};

export const emitFlatMap: Emitter<'flatMap'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    const items = compileValue(code, node.value, row);
    if (bodyOf(node.value)?.kind === 'array') {
      loopOverArray(code, items, consume);
    } else if (code.sample.isAsync) {
      loopOverFeed(code, code.call(openInner, items, quote(node.step)), consume);
    } else {
      const checked = code.call(innerIterable, items, quote(node.step));
      loopOverIterable(code, `Array.isArray(${items}) ? ${items} : ${checked}`, consume);
    }
  });
};

export const emitPeek: Emitter<'peek'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    const result = compileValue(code, node.action, row);
    if (node.awaits && code.sample.isAsync)
      code.line(`if (${code.call(isThenable, result)}) await run.race(${result});`);
    consume(row);
  });
};

export const emitSlice: Emitter<'slice'> = ({ start, end, inputs: [input] }, { code, produce, consume }) => {
  const pulled = code.variable('pulled', '0');
  const stop = code.name('stop');
  code.block(end ? `${stop}: if (${code.argument(end)} > 0)` : '', () => {
    produce(input, (row) => {
      code.line(`${pulled}++;`);
      code.block(start ? `if (${pulled} > ${code.argument(start)})` : '', () => consume(row));
      if (end) code.line(`if (${pulled} >= ${code.argument(end)}) break ${stop};`);
    });
  });
};

export const emitTakeWhile: Emitter<'takeWhile'> = (node, emitting) => {
  const { code, consume } = emitting;
  const stop = code.name('stop');
  code.block(`${stop}:`, () => {
    eachInputRow(node, emitting, (row) => {
      code.line(`if (!${compileValue(code, node.predicate, row)}) break ${stop};`);
      consume(row);
    });
  });
};

export const emitDistinct: Emitter<'distinct'> = (node, emitting) => {
  const { code, consume } = emitting;
  const numberOf = keyTable(code, node.keys.length);
  const seen = code.variable('seen', '0');
  eachInputRow(node, emitting, (row) => {
    const keys = node.keys.map((key) => compileValue(code, key, row));
    code.block(`if (${numberOf(keys)} === ${seen})`, () => {
      code.line(`${seen}++;`);
      consume(row);
    });
  });
};

export const emitConcat: Emitter<'concat'> = ({ inputs }, { produce, consume }) => {
  for (const input of inputs) produce(input, consume);
};

export const emitSelect: Emitter<'select'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    consume(recordOf(node.names.map((name) => [name, compileValue(code, field(name), row)])));
  });
};

export const emitExtend: Emitter<'extend'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    const copy = startCopy(code, row, node.step);
    const added = node.fields.map(({ name, value }) => [name, compileValue(code, value, row)] as const);
    consume(withFields(narrowed(copy, node), added));
  });
};

export const emitTally: Emitter<'tally'> = (node, { code, produce, consume }) => {
  produce(node.inputs[0], (row) => {
    code.line(`${code.argument(node.tally)}.rows++;`);
    consume(row);
  });
};
