import { match } from 'ts-pattern';
import type { Expr } from '../expr/expr.js';
import { type Args, argument, type Param } from '../expr/param.js';
import type { Bounds, NodeFields, Op, PlanNode } from '../plan/node.js';
import { handedTo, providerOf } from '../plan/provider.js';
import { showName, showValue } from '../show-value.js';
import { shortenCode } from './shorten-code.js';
import { showCollector, showCollectorArguments, showInitial, showWindowFunction } from './show-collector.js';
import { showCondition } from './show-condition.js';
import { isWholeRow, showCallback, showExpr, showNamed, showOperand, showSortKeys, showStandIn } from './show-expr.js';
import { showCount, showList, showParts } from './show-list.js';
import { oneLine } from './show-source.js';

/** One step in words. It is shown as `op(detail) note`. */
export interface StepLabel {
  /** The step's name: a method such as `where` or `leftJoin`, or the planner's `topK`, `recheck`, `slice` or `size`. */
  readonly op: string;
  /** Its arguments, for people to read. The wording may change between versions. */
  readonly detail: string;
  /** What the planner added to it, such as the stand-in that a moved filter is called on. */
  readonly note?: string;
}

type FieldsOf<Name extends Op> = Extract<NodeFields, { op: Name }>;

const MAX_STAND_INS = 3;
const MAX_DETAIL_IN_SENTENCE = 44;

/** A node as the call that the user knows, cut short and without the planner's note, to name it in a sentence. */
export function describeCall(node: PlanNode, args: Args): string {
  const { op, detail } = labelOf(node, args);
  return showLabel({ op, detail: shortenCode(detail, MAX_DETAIL_IN_SENTENCE) });
}

/** The line for a label. */
export function showLabel({ op, detail, note }: StepLabel): string {
  return note === undefined ? `${op}(${detail})` : `${op}(${detail}) ${note}`;
}

/** The parts of a node's line. */
export function labelOf(node: PlanNode, args: Args): StepLabel {
  const value = (param: Param) => showValue(argument(param, args));
  const expr = (shown: Expr) => showExpr(shown, args);
  const step = (detail = ''): StepLabel => ({ op: node.step, detail });

  // Matching without `inputs` keeps the type from being recursive, which is more than ts-pattern's types can take.
  return match<NodeFields, StepLabel>(node)
    .with({ op: 'source' }, (source) => step(sourceDetail(source, args)))
    .with({ op: 'range' }, ({ start, end, stride, bounds }) => {
      const isStrided = argument(stride, args) !== 1;
      return step(showParts(value(start), value(end), isStrided && value(stride), bounds && showBounds(bounds, args)));
    })
    .with({ op: 'filter' }, { op: 'recheck' }, (filter) => filterLabel(filter, args))
    .with({ op: 'map', step: 'pivot' }, () => ({
      op: 'map',
      detail: 'a field for each value',
      note: '· part of the pivot',
    }))
    .with({ op: 'map' }, { op: 'flatMap' }, (mapping) => step(expr(mapping.value)))
    .with({ op: 'peek' }, ({ action }) => step(expr(action)))
    .with({ op: 'takeWhile' }, { op: 'dropWhile' }, ({ predicate }) => step(expr(predicate)))
    .with({ op: 'slice' }, ({ start, end }) => {
      if (start && end) return { op: 'slice', detail: `${value(start)}, ${value(end)}` };
      return end ? { op: 'limit', detail: value(end) } : { op: 'skip', detail: start ? value(start) : '0' };
    })
    .with({ op: 'sort' }, (sort) => step(sortDetail(sort, args)))
    .with({ op: 'topK' }, (top) => {
      const { skipped, kept } = extentOf(top, args);
      return {
        op: 'topK',
        detail: showParts(`${kept} by ${showSortKeys(top.keys, args)}`, skipped > 0 && `skip ${skipped}`),
      };
    })
    .with({ op: 'topOfEach' }, (top) => topOfEachLabel(top, args))
    .with({ op: 'hashCrossJoin' }, (join) => hashCrossJoinLabel(join, args))
    .with({ op: 'distinct', step: 'union' }, () => ({ op: 'distinct', detail: '', note: '· part of the union' }))
    .with({ op: 'distinct' }, ({ keys }) => step(keys.every(isWholeRow) ? '' : showList(keys, expr)))
    .with({ op: 'chunk' }, { op: 'sliding' }, ({ size }) => step(value(size)))
    .with({ op: 'sample' }, ({ size, seed }) => step(showParts(value(size), seed && `seed ${value(seed)}`)))
    .with({ op: 'scan' }, ({ reducer, initial }) =>
      step(showParts(showCallback(reducer, args), showInitial(initial, args))),
    )
    .with({ op: 'gather' }, ({ advance }) => step(showCallback(advance, args)))
    .with({ op: 'select' }, { op: 'omit' }, ({ names }) => step(showList(names, showName)))
    .with({ op: 'rename' }, ({ renames }) =>
      step(showList(renames, ({ from, to }) => `${showName(from)} to ${showName(to)}`)),
    )
    .with({ op: 'extend' }, ({ fields }) =>
      step(showList(fields, (field) => `${showName(field.name)}: ${expr(field.value)}`)),
    )
    .with({ op: 'join' }, (join) => joinLabel(join, args))
    .with({ op: 'keyFilter' }, ({ keys, onlyIntegers }) => ({
      ...step(showList(keys, expr)),
      note: `· by a join's keys${onlyIntegers ? ', if they are integers' : ''}`,
    }))
    .with({ op: 'asOfJoin' }, (join) => step(asOfDetail(join, args)))
    .with({ op: 'lift' }, ({ names }) => ({
      op: 'lift',
      detail: showList(names, showName),
      note: `· part of the ${node.step}`,
    }))
    .with({ op: 'unpivot' }, (unpivot) =>
      step(`${showList(unpivot.names, showName)} into ${showName(unpivot.name)} and ${showName(unpivot.value)}`),
    )
    .with({ op: 'aggregate' }, { op: 'rollup' }, ({ keys, aggregates }) => {
      const groups = keys.length > 0 && `by ${showNamed(keys, (key) => showOperand(key, args))}`;
      return step(
        headed(
          groups,
          showNamed(aggregates, (collector) => showCollector(collector, args)),
        ),
      );
    })
    .with({ op: 'window' }, (window) => ({ ...step(windowDetail(window, args)), ...frameNote(window, args) }))
    .with({ op: 'mapAsync' }, ({ callback, concurrency, ordered }) => {
      const isConcurrent = argument(concurrency, args) !== 1;
      return step(
        showParts(
          showCallback(callback, args),
          isConcurrent && `${value(concurrency)} at once`,
          !ordered && 'unordered',
        ),
      );
    })
    .with({ op: 'collect', step: 'collect' }, ({ collector }) => step(showCollector(collector, args)))
    .with({ op: 'collect' }, ({ collector }) => step(showCollectorArguments(collector, args)))
    .with({ op: 'cache' }, ({ number }) => step(number === undefined ? '' : `#${number}`))
    .with({ op: 'share' }, ({ number }) => ({ ...step(`#${number}`), note: '· releases the cached rows' }))
    .with({ op: 'size' }, () => ({ op: 'size', detail: '', note: '· known without reading a row' }))
    .with({ op: 'concat' }, { op: 'intersect' }, { op: 'except' }, { op: 'zip' }, () => step())
    .with({ op: 'indexed' }, { op: 'tally' }, { op: 'reversed' }, { op: 'parallel' }, { op: 'local' }, () => step())
    .exhaustive();
}

function sourceDetail(node: FieldsOf<'source'>, args: Args): string {
  const { label: given, size } = providerOf(node, args) ?? {};
  if (node.step === 'dateRange') return argument<{ label: string }>(node.source, args).label;
  const { conditions, limit } = handedTo(node, args);
  // A label may begin with the step's own name, and `table(flights)` reads better than `table(table flights)`.
  const label = given?.startsWith(`${node.step} `) ? given.slice(node.step.length + 1) : given;
  const ownName = node.step === 'from' ? kindOf(node) : node.step !== 'empty' && '…';
  const columns = node.columns && `columns [${showList(node.columns, showName)}]`;
  return showParts(
    label === undefined ? ownName : oneLine(label),
    size !== undefined && `about ${showCount(size)} rows`,
    node.lookup && `index on ${showList(node.lookup.indexes, showName, ' and ')}`,
    columns,
    conditions.length > 0 && `where ${showCondition({ and: conditions })}`,
    limit !== undefined && `limit ${limit}`,
    node.bounds && showBounds(node.bounds, args),
  );
}

function showBounds(bounds: Bounds, args: Args): string {
  const { skipped, kept } = extentOf(bounds, args);
  return showParts(skipped > 0 && `skip ${skipped}`, kept !== Infinity && `limit ${kept}`);
}

function extentOf({ start, end }: Bounds, args: Args): { skipped: number; kept: number } {
  const skipped = start ? argument<number>(start, args) : 0;
  const stop = end ? argument<number>(end, args) : Infinity;
  return { skipped, kept: stop > skipped ? stop - skipped : 0 };
}

function filterLabel(node: FieldsOf<'filter' | 'recheck'>, args: Args): StepLabel {
  // The outermost stand-in is made first, from the row itself, so it is told last.
  const standIns: Expr[] = [];
  let { predicate } = node;
  for (; predicate.kind === 'on'; predicate = predicate.value) standIns.push(predicate.row);
  const detail = showExpr(predicate, args);
  if (node.op === 'recheck') return { op: 'recheck', detail, note: '· only if the moved filter threw' };

  const notes = standIns
    .slice(-MAX_STAND_INS)
    .reverse()
    .map((row) => `on ${showStandIn(row, args)}`);
  if (standIns.length > MAX_STAND_INS) notes.push('on …');

  if (node.errorFlag !== undefined) notes.push('· leaves errors to recheck');
  const label = { op: node.step, detail };
  return notes.length === 0 ? label : { ...label, note: notes.join(' ') };
}

function sortDetail({ step, keys }: FieldsOf<'sort'>, args: Args): string {
  const [key] = keys;
  if (step !== 'sorted' || key === undefined || !isWholeRow(key.by)) return showSortKeys(keys, args);
  return key.comparator ? showCallback(key.comparator, args) : '';
}

/** The name follows the kind, which a rewrite may have changed. */
function joinLabel(
  { kind, leftKeys, rightKeys, as, picks, leftBatch }: Omit<FieldsOf<'join'>, 'op'>,
  args: Args,
): StepLabel {
  const showPair = (left: Expr, position: number) => {
    return [left, rightKeys[position] ?? left].map((key) => showOperand(key, args)).join(' = ');
  };
  const on = leftKeys.length > 0 && `on ${showList(leftKeys, showPair, ' and ')}`;
  return {
    op: kind === 'inner' ? 'join' : `${kind}Join`,
    detail: showParts(on, picks ? `select ${showList(picks, showName)}` : as !== undefined && `as ${showName(as)}`),
    ...(leftBatch && { note: '· left side first' }),
  };
}

function hashCrossJoinLabel({ leftKeys, rightKeys, as }: FieldsOf<'hashCrossJoin'>, args: Args): StepLabel {
  const [left, right] = [leftKeys, rightKeys].map((keys) => showList(keys, (key) => showOperand(key, args)));
  return { op: 'hashCrossJoin', detail: `left by ${left}, right by ${right}, as ${showName(as)}` };
}

function topOfEachLabel({ count, keepsTies, keys, partitionBy }: FieldsOf<'topOfEach'>, args: Args): StepLabel {
  const words = [
    showValue(argument(count, args)),
    keepsTies && 'and ties',
    keys.length > 0 && `by ${showSortKeys(keys, args)}`,
    partitionBy.length > 0 && `for each ${showList(partitionBy, (key) => showOperand(key, args))}`,
  ];
  return { op: 'topOfEach', detail: words.filter(Boolean).join(' ') };
}

const LOOKS = { backward: '>=', forward: '<=', nearest: 'nearest' };

function asOfDetail(join: FieldsOf<'asOfJoin'>, args: Args): string {
  const { leftKeys, rightKeys, direction, tolerance } = join;
  const [left, right] = [leftKeys, rightKeys].map((keys) => showOperand(keys.at(-1) as Expr, args));
  return showParts(
    `at ${left} ${LOOKS[direction]} ${right}`,
    tolerance && `within ${showValue(argument(tolerance, args))}`,
    joinLabel({ ...join, leftKeys: leftKeys.slice(0, -1) }, args).detail,
  );
}

function windowDetail({ partitionBy, orderBy, frame, columns }: FieldsOf<'window'>, args: Args): string {
  const over = showParts(
    partitionBy.length > 0 && `by ${showList(partitionBy, (key) => showExpr(key, args))}`,
    orderBy.length > 0 && `order by ${showSortKeys(orderBy, args)}`,
    frame && `${frame.unit} ${showValue([argument(frame.before, args), argument(frame.after, args)])}`,
  );
  return headed(
    over,
    showNamed(columns, (fn) => showWindowFunction(fn, args)),
  );
}

/**
 * Warns of two habits from elsewhere. In SQL an order without a frame makes a running total, and in Arquero `[-3, 3]`
 * lies around its row. Neither is so here.
 */
function frameNote({ orderBy, frame, columns }: FieldsOf<'window'>, args: Args): Pick<StepLabel, 'note'> {
  if (frame !== undefined) {
    const after = argument<number>(frame.after, args);
    const looksCentred = after > 0 && argument<number>(frame.before, args) === -after;
    return looksCentred ? { note: `· only ${after} ahead; for both sides, write [${after}, ${after}]` } : {};
  }
  const maySurprise = orderBy.length > 0 && columns.some(({ value }) => value.name === 'over');
  return maySurprise ? { note: '· over the whole partition; for a running result, add rows: [Infinity, 0]' } : {};
}

function headed(head: string | false, body: string): string {
  return [head, body].filter(Boolean).join(': ');
}

function kindOf({ kind }: FieldsOf<'source'>): string {
  return kind === 'store' ? 'table' : kind;
}
