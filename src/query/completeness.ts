// Types only, and nothing imports them. They make `tsc` say what a new operator, collector or method still lacks.
import type { CollectorName } from '../../planner/plan/collector-spec.js';
import type * as collectorKinds from '../backends/catalog/collectors.js';
import type * as operatorKinds from '../backends/catalog/operators.js';
import type * as windowKinds from '../backends/catalog/window-functions.js';
import type { ProvidedOp } from '../operators/create.js';
import type { WindowFunctionName } from '../operators/window/columns.js';
import type * as exported from './exports.js';
import type * as groups from './methods/index.js';
import type { BASICS } from './methods/method-group.js';
import type { Pipeline } from './pipeline.js';
import type { Query } from './types/query.js';
import type { Grouped } from './types/record-steps.js';

/** Compiles only if there are no such names. Otherwise the error quotes both the name and `What`. */
export type Needs<What extends string, Names extends What> = Names;

type KindsIn<Module extends Record<string, { name: unknown }>> = Module[keyof Module]['name'];

type Group = (typeof groups)[keyof typeof groups] | typeof BASICS;

type ProvidedBy<Of, List extends 'operators' | 'collectors'> =
  Of extends Record<List, readonly { name: infer Name }[]> ? Name : never;

/** The names of a group's methods of one sort. */
export type MethodsOf<Of, Sort extends 'steps' | 'groupSteps' | 'terminals'> = Of extends unknown
  ? { [Key in Sort & keyof Of]: keyof Of[Key] }[Sort & keyof Of]
  : never;

/** The methods that every query has. */
export type BasicMethod = Exclude<keyof Pipeline, 'root' | 'settings' | 'toJSON' | symbol>;

type Method = BasicMethod | MethodsOf<Group, 'steps' | 'terminals'>;
type TypedMethod = Exclude<keyof Query<unknown>, symbol | `~${string}`>;
type GroupedMethod = 'aggregate' | MethodsOf<Group, 'groupSteps'>;
/** The three that are left out exist only to explain a forgotten `aggregate`. */
type TypedGroupedMethod = Exclude<keyof Grouped<unknown, never, 'sync'>, 'toArray' | 'map' | 'count'>;

/** `gatherer()` provides its own operator. */
type OperatorWithoutMethod = Exclude<ProvidedOp, ProvidedBy<Group, 'operators'> | 'gather'>;

/** `count(selector)` makes a `countValues`, and threads make a `partial`. */
type NameWithoutFunction = Exclude<
  CollectorName | WindowFunctionName,
  keyof typeof exported | ProvidedBy<Group, 'collectors'> | 'countValues' | 'partial'
>;

export type Checks = [
  Needs<'a kind in src/backends/catalog/operators.ts', Exclude<ProvidedOp, KindsIn<typeof operatorKinds>>>,
  Needs<'a kind in src/backends/catalog/collectors.ts', Exclude<CollectorName, KindsIn<typeof collectorKinds>>>,
  Needs<'a kind in src/backends/catalog/window-functions.ts', Exclude<WindowFunctionName, KindsIn<typeof windowKinds>>>,
  Needs<'listed in the operators of a group in src/query/methods', OperatorWithoutMethod>,
  Needs<'a function in src/query/collectors or src/query/window-functions.ts', NameWithoutFunction>,
  Needs<'a signature in src/query/types', Exclude<Method, TypedMethod> | Exclude<GroupedMethod, TypedGroupedMethod>>,
  Needs<'a method in src/query/methods', Exclude<TypedMethod, Method> | Exclude<TypedGroupedMethod, GroupedMethod>>,
];
