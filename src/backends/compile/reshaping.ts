import { field } from '../../../planner/expr/expr.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { cellFinder } from '../../collectors/pivoting.js';
import { nameIsTaken, namesAtRisk, restReader } from '../../operators/reshaping.js';
import { needsView, setField } from '../../values/fields.js';
import { type Code, quote } from './code.js';
import { type CollectorEmitter, stateObject } from './collector-code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { loopOverPositions } from './loops.js';
import { type Row, realize, recordOf, type VirtualRow } from './rows.js';

type Reshaper = NodeOf<'unpivot' | 'lift'>;

/** A row costs one look-up, however many cells there are. */
export const pivotingCode: CollectorEmitter<'pivoting'> = (spec, { code, read, inner }) => {
  const downstream = inner(spec.downstream);
  const placeOf = code.perRun('placeOf', code.call(cellFinder, code.constant(spec.cells), 'args'));
  const names = code.constant(spec.cells.map(({ name }) => name));
  const cells = code.name('cells');
  const stateAt = (at: string, place: string): string =>
    `${code.value('cell', `(${at + cells}[${place}] ??= ${stateObject(downstream.cells)})`)}.`;
  return {
    cells: [{ name: cells, initial: `new Array(${spec.cells.length})` }],
    add(row, at) {
      const place = code.value('place', `${placeOf}(${read(spec.by, row)})`);
      code.block(`if (${place} !== undefined)`, () => downstream.add(row, stateAt(at, place)));
    },
    finish(at) {
      const results = code.value('results', '{}');
      const place = code.name('place');
      code.block(`for (let ${place} = 0; ${place} < ${spec.cells.length}; ${place}++)`, () => {
        code.line(`${code.call(setField, results, `${names}[${place}]`, downstream.finish(stateAt(at, place)))};`);
      });
      return results;
    },
  };
};

export const emitUnpivot: Emitter<'unpivot'> = (node, emitting) => {
  const { code, consume } = emitting;
  const names = code.constant(node.names);
  eachInputRow(node, emitting, (given) => {
    const row = startCopy(code, given, node.step);
    refuseTakenNames(code, node, row);
    const values = code.value(
      'values',
      `[${node.names.map((name) => compileValue(code, field(name), row)).join(', ')}]`,
    );
    const rest = narrowed(restOf(code, node, row.base === undefined ? row : given), node);
    loopOverPositions(code, '0', [String(node.names.length)], (place) => {
      consume(
        withFields(rest, [
          [node.name, code.value('name', `${names}[${place}]`)],
          [node.value, code.value('value', `${values}[${place}]`)],
        ]),
      );
    });
  });
};

export const emitLift: Emitter<'lift'> = (node, emitting) => {
  const { code, consume } = emitting;
  eachInputRow(node, emitting, (row) => {
    refuseTakenNames(code, node, row);
    const lifted = node.names.map((name) => [name, compileValue(code, field(node.from, name), row)] as const);
    consume(withFields(restOf(code, node, row), lifted));
  });
};

function refuseTakenNames(code: Code, node: Reshaper, row: Row): void {
  for (const name of namesAtRisk(node)) {
    const value = compileValue(code, field(name), row);
    const error = code.call(nameIsTaken, code.constant(node), quote(name), value);
    code.line(`if (${value} !== undefined && ${value} !== null) throw ${error};`);
  }
}

/** The row without the fields that the step takes apart. Nothing is built where those are only variables. */
function restOf(code: Code, node: Reshaper, row: Row): VirtualRow {
  const dropped = node.op === 'lift' ? [node.from] : node.names;
  if ('fields' in row && (row.base === undefined || (node.op === 'lift' && row.fields.has(node.from)))) {
    return { ...row, fields: new Map([...row.fields].filter(([name]) => !dropped.includes(name))) };
  }
  const reader = code.perRun('restOf', code.call(restReader, code.constant(node)));
  const { variable } = realize(code, row);
  const copies = node.op === 'unpivot' ? node.copies : undefined;
  if (copies === undefined)
    return startCopy(code, { variable: code.value('rest', `${reader}(${variable})`) }, node.step);

  // The reader serves every query, and so is far slower than a literal. Only an instance needs it.
  const rest = code.variable('rest');
  code.block(`if (${code.call(needsView, variable, quote(node.step))})`, () =>
    code.line(`${rest} = ${reader}(${variable});`),
  );
  code.block('else', () => {
    const kept = recordOf(copies.map((name) => [name, compileValue(code, field(name), { variable })]));
    code.line(`${rest} = ${realize(code, kept).variable};`);
  });
  return startCopy(code, { variable: rest }, node.step);
}
