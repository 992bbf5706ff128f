import { match } from 'ts-pattern';
import type { Callback, Expr } from '../expr/expr.js';
import { type Args, argument, type Param } from '../expr/param.js';
import type { CollectorSpec, Initial, ValueCollectorName, WindowFunctionSpec } from '../plan/collector-spec.js';
import { showValue } from '../show-value.js';
import { isWholeRow, showCallback, showExpr, showNamed, showSortKeys } from './show-expr.js';
import { showList, showParts } from './show-list.js';

const MAX_DEPTH = 8;

/** A collector as the call that made it. */
export function showCollector(collector: CollectorSpec, args: Args, depth = 0): string {
  if (depth > MAX_DEPTH) return '…';
  const name = collector.name === 'countValues' ? 'count' : collector.name;
  return `${name}(${showCollectorArguments(collector, args, depth)})`;
}

/** What stands between the brackets of a collector's call. Defaults are left out. */
export function showCollectorArguments(collector: CollectorSpec, args: Args, depth = 0): string {
  const value = (param: Param) => showValue(argument(param, args));
  const selector = (expr: Expr) => (isWholeRow(expr) ? '' : showExpr(expr, args));
  const callback = (fn: Callback | undefined) => fn && showCallback(fn, args);
  const nested = (downstream: CollectorSpec) => showCollector(downstream, args, depth + 1);
  // Its type makes `otherwise` refuse a new collector that has any other argument.
  const oneValue = ({ of }: { name: ValueCollectorName; of: Expr }) => selector(of);

  return match(collector)
    .with({ name: 'count' }, { name: 'toArray' }, { name: 'toSet' }, { name: 'describe' }, () => '')
    .with({ name: 'countValues' }, ({ of }) => showExpr(of, args))
    .with({ name: 'quantile' }, ({ q, of }) => showParts(value(q), selector(of)))
    .with({ name: 'correlation' }, ({ x, y }) => showParts(showExpr(x, args), showExpr(y, args)))
    .with({ name: 'minBy' }, { name: 'maxBy' }, ({ keys }) => showSortKeys(keys, args))
    .with({ name: 'top' }, ({ size, keys }) => showParts(value(size), showSortKeys(keys, args)))
    .with({ name: 'toMap' }, ({ key, value: entry, merge }) => {
      return showParts(showExpr(key, args), merge ? showExpr(entry, args) : selector(entry), callback(merge));
    })
    .with({ name: 'joining' }, ({ separator, prefix, suffix }) => {
      const texts = [separator, prefix, suffix].map(value);
      return texts.slice(0, texts.findLastIndex((text) => text !== '""') + 1).join(', ');
    })
    .with({ name: 'page' }, ({ start, end }) => `${value(start)} to ${value(end)}`)
    .with({ name: 'reducing' }, ({ reducer, initial }) => {
      return showParts(callback(reducer), initial && showInitial(initial, args));
    })
    .with({ name: 'pivoting' }, ({ by, cells, downstream }) => {
      return `${nested(downstream)} for ${showExpr(by, args)} in [${showList(cells, (cell) => value(cell.value))}]`;
    })
    .with(
      { name: 'groupingBy' },
      { name: 'partitioningBy' },
      { name: 'mapping' },
      { name: 'flatMapping' },
      { name: 'filtering' },
      ({ by, downstream }) => showParts(showExpr(by, args), nested(downstream)),
    )
    .with({ name: 'andThen' }, ({ downstream, finish }) => showParts(nested(downstream), callback(finish)))
    .with({ name: 'combine' }, ({ parts }) => showNamed(parts, nested))
    .with({ name: 'collector' }, ({ add }) => `add = ${callback(add)}`)
    .with({ name: 'partial' }, ({ downstream }) => nested(downstream))
    .otherwise(oneValue);
}

/** Where a fold starts. */
export function showInitial(initial: Initial, args: Args): string {
  return 'make' in initial ? showCallback(initial.make, args) : showValue(argument(initial.value, args));
}

/** A window's function as the call that made it. */
export function showWindowFunction(fn: WindowFunctionSpec, args: Args): string {
  return match(fn)
    .with({ name: 'over' }, ({ collector }) => showCollector(collector, args))
    .with({ name: 'lag' }, { name: 'lead' }, ({ name, of, offset }) => {
      const distance = argument<number>(offset, args);
      return `${name}(${showParts(showExpr(of, args), distance !== 1 && String(distance))})`;
    })
    .with({ name: 'fillForward' }, { name: 'fillBackward' }, ({ name, of }) => `${name}(${showExpr(of, args)})`)
    .with({ name: 'ntile' }, ({ buckets }) => `ntile(${argument<number>(buckets, args)})`)
    .with({ name: 'rowNumber' }, { name: 'rank' }, { name: 'denseRank' }, ({ name }) => `${name}()`)
    .exhaustive();
}
