import { sortedIndexes } from '../../operators/sort/sort-rows.js';
import { TopK } from '../../operators/sort/top-k.js';
import { windowColumns } from '../../operators/window/columns.js';
import { quote } from './code.js';
import type { Emitters } from './emitter.js';
import { compileValue } from './expressions.js';
import { loopOverPositions } from './loops.js';
import { realize, startCopy } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** The steps that hold rows to order them. */
export const ORDERING_STEPS: Emitters = {
  sort(node, emitting) {
    const { code, consume } = emitting;
    const rows = code.value('rows', '[]');
    const columns = node.keys.map(({ by }) => ({ by, name: code.value('column', '[]') }));
    eachInputRow(node, emitting, (row) => {
      for (const { by, name } of columns) code.line(`${name}.push(${compileValue(code, by, row)});`);
      code.line(`${rows}.push(${realize(code, row).variable});`);
    });

    const keyValues = `[${columns.map(({ name }) => name).join(', ')}]`;
    const order = code.value(
      'order',
      code.call(sortedIndexes, keyValues, code.constant(node.keys), 'args', quote(node.step)),
    );
    loopOverPositions(code, '0', [`${order}.length`], (position) => {
      consume({ variable: code.value('row', `${rows}[${order}[${position}]]`) });
    });
  },

  topK(node, emitting) {
    const { code, consume } = emitting;
    const end = code.argument(node.end);
    code.block(`if (${end} > 0)`, () => {
      const best = code.value('best', code.create(TopK, end, code.constant(node.keys), 'args', quote(node.step)));
      eachInputRow(node, emitting, (row) => {
        const keys = node.keys.map(({ by }) => compileValue(code, by, row));
        const [first, ...others] = keys;
        // Most rows lose on their first key, and are then never built. The other keys must still have an order.
        const loses = [
          `typeof ${first} === 'number' && ${first} ${node.keys[0]?.descending ? '<' : '>'} ${best}.threshold`,
          ...others.map((key) => `(typeof ${key} === 'number' || typeof ${key} === 'string')`),
        ];
        code.block(`if (!(${loses.join(' && ')}))`, () => {
          code.line(`${best}.offer(${realize(code, row).variable}, [${keys.join(', ')}]);`);
        });
      });

      const rows = code.value('rows', `${best}.rows()`);
      loopOverPositions(code, node.start ? code.argument(node.start) : '0', [`${rows}.length`], (position) => {
        consume({ variable: code.value('row', `${rows}[${position}]`) });
      });
    });
  },

  window(node, { code, produce, consume }) {
    const rows = code.value('rows', '[]');
    produce(node.inputs[0], (given) => {
      const row = realize(code, given);
      startCopy(code, row, node.step);
      code.line(`${rows}.push(${row.variable});`);
    });

    const all = code.value('columns', code.call(windowColumns, code.constant(node), rows, 'args'));
    const columns = node.columns.map(({ name }, at) => ({ name, values: code.value('column', `${all}[${at}]`) }));
    loopOverPositions(code, '0', [`${rows}.length`], (position) => {
      const fields = columns.map(({ name, values }) => [name, code.value('value', `${values}[${position}]`)] as const);
      consume({ base: code.value('row', `${rows}[${position}]`), fields: new Map(fields) });
    });
  },
};
