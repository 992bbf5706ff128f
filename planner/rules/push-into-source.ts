import { conjunctsOf } from '../expr/conditions.js';
import type { Expr } from '../expr/expr.js';
import { type CaptureReader, type FilterPart, type PartScope, partsOfPredicate } from '../expr/filter-parts.js';
import { type Args, argument, type Param } from '../expr/param.js';
import { factsOf } from '../plan/facts.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { isProvider, type Provider, type Support } from '../plan/provider.js';
import { withInput } from '../plan/walk.js';
import { type Filter, filtersEndingIn, stackedOn } from './filter-move.js';
import { type Rule, type RuleContext, rule } from './rule.js';

type Source = NodeOf<'source'>;

/** Each part costs every run a question. */
const MAX_PARTS = 64;

/**
 * Hands a source the conditions that it accepts, a limit, and the columns that are read, so that it fetches less.
 *
 * A condition comes from the pure filters that stand right on the source, and drops only rows that they would drop. Its
 * filter goes only if the condition means the same and the source is exact. A limit passes only steps that give a row
 * for each row, so never a filter that has stayed. Columns are those that later steps, such a filter among them, read
 * by name; there are none to hand over if a row escapes.
 */
export function pushIntoSource(readCapture: CaptureReader): Rule {
  return rule('push-into-source', ['filter', 'slice', 'source', 'local'], (node, context) => {
    if (node.op === 'filter') return handConditions(node, context, readCapture);
    return node.op === 'slice' ? handLimit(node, context) : handColumns(node, context);
  });
}

/** A table of a database is given its steps by its engine. */
function isScanned(node: PlanNode): node is Source {
  return node.op === 'source' && node.kind !== 'table' && isProvider(node);
}

function handConditions(last: Filter, context: RuleContext, readCapture: CaptureReader): PlanNode {
  const { filters, input: source } = filtersEndingIn(last);
  if (!isScanned(source) || source.conditions !== undefined || source.limit !== undefined) return last;
  const { effects } = context;
  const scopeOf = (args: Args): PartScope => ({ args, provider: argument(source.source, args), effects, readCapture });
  if (!context.decide((args) => scopeOf(args).provider.accepts !== undefined)) return last;

  const conditions: Param[] = [];
  let offered = 0;
  const offer = (part: FilterPart, filter: Filter): Support => {
    const support = offered++ < MAX_PARTS && context.decide((args) => supportOf(part, scopeOf(args)));
    if (support === false) return false;
    const condition = context.derive((args) => part(scopeOf(args))?.condition);
    conditions.push(condition);
    context.rewrote({ kind: 'condition-handed', node: filter, other: source, condition, isExact: support === 'exact' });
    return support;
  };

  const left = filters.toReversed().flatMap<PlanNode>((filter) => {
    if (filter.op === 'recheck') return filter;
    const conjuncts = conjunctsOf(filter.predicate);
    const parts = conjuncts.filter((conjunct) => {
      const answers = partsOfPredicate(conjunct).map((part) => offer(part, filter));
      return answers.some((answer) => answer !== 'exact');
    });
    if (parts.length === conjuncts.length) return filter;
    return parts.length === 0 ? [] : { ...filter, predicate: allOf(parts) };
  });
  return stackedOn({ ...source, conditions }, left.reverse());
}

function supportOf(part: FilterPart, scope: PartScope): Support {
  const implied = part(scope);
  const support = (implied && scope.provider.accepts?.(implied.condition)) ?? false;
  return support === 'exact' && !implied?.isSame ? 'inexact' : support;
}

function allOf(parts: readonly Expr[]): Expr {
  return parts.length === 1 ? (parts[0] as Expr) : { kind: 'and', parts };
}

function handLimit(slice: NodeOf<'slice'>, context: RuleContext): PlanNode {
  if (slice.end === undefined) return slice;
  const between: PlanNode[] = [];
  let [input] = slice.inputs;
  for (; factsOf(input).keepsCount; input = input.inputs[0] as PlanNode) between.push(input);
  const source = input;
  if (!isScanned(source) || source.limit !== undefined) return slice;
  if (!context.decide((args) => argument<Provider>(source.source, args).takesLimit === true)) return slice;
  context.rewrote({ kind: 'limit-handed', node: slice, other: source });
  return withInput(slice, stackedOn({ ...source, limit: slice.end }, between));
}

function handColumns(node: NodeOf<'source' | 'local'>, context: RuleContext): PlanNode {
  const { reads } = context.demand;
  const canLeaveColumnsOut = node.op === 'local' ? node.engine !== undefined : node.kind === 'store' || isScanned(node);
  if (reads === 'everything' || !canLeaveColumnsOut) return node;
  const columns = reads === 'nothing' ? [] : [...reads];
  if (node.columns?.length === columns.length) return node;

  context.rewrote({ kind: 'columns-kept', node, names: columns });
  return { ...node, columns };
}
