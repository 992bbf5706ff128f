// Plans are data, and name their operators, collectors and window functions. A table of all of those would put them
// all in every bundle. So each is provided, before a plan can name it, by the method or function that makes it.

import { argument } from '../../../planner/expr/param.js';
import type { CollectorName } from '../../../planner/plan/collector-spec.js';
import { type FactFinder, provideFacts } from '../../../planner/plan/facts.js';
import { handedTo } from '../../../planner/plan/provider.js';
import { foldConditions } from '../../../planner/rules/fold-conditions.js';
import { BY_COMPARISONS } from '../../../planner/rules/judge-comparisons.js';
import { provideRule } from '../../../planner/rules/provided.js';
import type { Rule } from '../../../planner/rules/rule.js';
import { type AccumulatorMaker, accumulatorMakers } from '../../collectors/create.js';
import { createCalendar } from '../../expressions/calendar.js';
import { provided } from '../../expressions/provided.js';
import { createSearch } from '../../expressions/search.js';
import { createTest } from '../../expressions/test.js';
import { BatchFeed } from '../../feeds/async-feeds.js';
import { type OperatorMaker, operatorMakers, type ProvidedOp } from '../../operators/create.js';
import { sourceOpeners } from '../../operators/sources.js';
import { type ColumnMaker, columnMakers, type WindowFunctionName } from '../../operators/window/columns.js';
import { type Slider, sliders } from '../../operators/window/slider.js';
import { calendarCode } from '../compile/calendar.js';
import { type CollectorEmitter, collectorEmitters } from '../compile/collector-code.js';
import { type Emitter, emitters } from '../compile/emitter.js';
import { writers } from '../compile/expressions.js';
import { testText } from '../compile/where-tests.js';

/** An operation's meaning, and its inline code if that is faster. */
export interface OperatorKind<Name extends ProvidedOp> {
  readonly name: Name;
  readonly facts: FactFinder<Name>;
  readonly create: OperatorMaker<Name>;
  readonly emit?: Emitter<Name>;
  /** The rules that have nothing to do in a plan without it. */
  readonly rules?: readonly Rule[];
}

/** A collector's meaning, and its inline code if that is faster. */
export interface CollectorKind<Name extends CollectorName> {
  readonly name: Name;
  readonly create: AccumulatorMaker<Name>;
  readonly emit?: CollectorEmitter<Name>;
  readonly slide?: Slider<Name>;
}

export interface WindowFunctionKind<Name extends WindowFunctionName> {
  readonly name: Name;
  readonly create: ColumnMaker<Name>;
}

/** Any kind with one of these names. */
export interface Kind<Name> {
  readonly name: Name;
  readonly create: unknown;
  readonly emit?: unknown;
  readonly slide?: unknown;
  readonly facts?: unknown;
  readonly rules?: readonly Rule[];
}

export function provideConditions(): void {
  // Each comparison of each query comes through here.
  if (provided.createTest !== undefined) return;
  provideRule(foldConditions(BY_COMPARISONS));
  provided.createTest = createTest;
  writers.testText = testText;
}

export function provideBatches(): void {
  sourceOpeners.external = (node, args) => new BatchFeed(argument(node.source, args), handedTo(node, args));
}

export function provideSearch(): void {
  provided.createSearch = createSearch;
}

export function provideCalendar(): void {
  provided.createCalendar = createCalendar;
  writers.calendarCode = calendarCode;
}

export function provideOperator({ name, create, emit, rules, facts }: Kind<ProvidedOp>): void {
  provideFacts(name, facts);
  rules?.forEach(provideRule);
  operatorMakers[name] = create;
  emitters[name] = emit;
}

export function provideCollector({ name, create, emit, slide }: Kind<CollectorName>): void {
  accumulatorMakers[name] = create;
  collectorEmitters[name] = emit;
  sliders[name] = slide;
}

export function provideWindowFunction({ name, create }: Kind<WindowFunctionName>): void {
  columnMakers[name] = create;
}
