import { match } from 'ts-pattern';
import type { Expr, Named } from '../../../planner/expr/expr.js';
import type { CollectorSpec, NestingCollectorName } from '../../../planner/plan/collector-spec.js';
import { usageOfCollector } from '../../../planner/plan/collector-usage.js';
import { innerIterable } from '../../values/iterables.js';
import { type Code, quote } from './code.js';
import { type CollectorCode, stateObject } from './collector-code.js';
import { compileRow, compileValue } from './expressions.js';
import { findOrAdd, newKeyedTable } from './keyed-table.js';
import { realize, realizeFor, recordOf } from './rows.js';

/** Makes the code of a collector inside another. */
type Inner = (spec: CollectorSpec) => CollectorCode;

/**
 * The code of `combine`.
 * @example combineCode(code, spec.parts, (part) => collectorCode(code, part))
 */
export function combineCode(code: Code, specs: readonly Named<CollectorSpec>[], inner: Inner): CollectorCode {
  const parts = specs.map(({ name, value }) => ({ name, value: inner(value) }));
  return {
    ...namedResults(code, parts),
    add(row, at) {
      for (const { value } of parts) value.add(row, at);
    },
  };
}

/**
 * The code of a collector that chooses, changes or splits rows for another.
 * @example nestingCode(code, spec, (downstream) => collectorCode(code, downstream))
 */
export function nestingCode(
  code: Code,
  { name, by, downstream: spec }: CollectorSpec & { name: NestingCollectorName },
  inner: Inner,
): CollectorCode {
  const downstream = inner(spec);
  const adding = (add: CollectorCode['add']): CollectorCode => ({ ...downstream, add });
  return match(name)
    .with('groupingBy', () => groupingCode(code, by, downstream))
    .with('partitioningBy', () => partitioningCode(code, by, downstream, inner(spec)))
    .with('filtering', () =>
      adding((row, at) => code.block(`if (${compileValue(code, by, row)})`, () => downstream.add(row, at))),
    )
    .with('mapping', () =>
      adding((row, at) => downstream.add(realizeFor(code, compileRow(code, by, row), usageOfCollector(spec)), at)),
    )
    .with('flatMapping', () =>
      adding((row, at) => {
        const items = code.call(innerIterable, compileValue(code, by, row), quote(name));
        const variable = code.name('item');
        code.block(`for (const ${variable} of ${items})`, () => downstream.add({ variable }, at));
      }),
    )
    .exhaustive();
}

function namedResults(code: Code, parts: readonly Named<CollectorCode>[]): Omit<CollectorCode, 'add'> {
  return {
    cells: parts.flatMap(({ value }) => value.cells),
    finish: (at) => realize(code, recordOf(parts.map(({ name, value }) => [name, value.finish(at)]))).variable,
  };
}

function partitioningCode(code: Code, by: Expr, passing: CollectorCode, failing: CollectorCode): CollectorCode {
  return {
    ...namedResults(code, [
      { name: 'true', value: passing },
      { name: 'false', value: failing },
    ]),
    add(row, at) {
      code.block(`if (${compileValue(code, by, row)})`, () => passing.add(row, at));
      code.block('else', () => failing.add(row, at));
    },
  };
}

function groupingCode(code: Code, by: Expr, downstream: CollectorCode): CollectorCode {
  const table = code.name('table');
  return {
    cells: [{ name: table, initial: newKeyedTable(code) }],
    add(row, at) {
      const group = findOrAdd(code, at + table, [compileValue(code, by, row)], () => stateObject(downstream.cells));
      downstream.add(row, `${group}.`);
    },
    finish(at) {
      const results = code.value('results', 'new Map()');
      const [key, group] = [code.name('key'), code.name('group')];
      code.block(`for (const [${key}, ${group}] of ${at + table}.map)`, () => {
        code.line(`${results}.set(${key}, ${downstream.finish(`${group}.`)});`);
      });
      return results;
    },
  };
}
