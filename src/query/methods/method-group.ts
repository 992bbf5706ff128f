import type { CollectorName } from '../../../planner/plan/collector-spec.js';
import { COUNT, FIRST, TO_ARRAY } from '../../backends/catalog/collectors.js';
import { COLLECT, FILTER, MAP, RECHECK, SLICE, SORT, TOP_K } from '../../backends/catalog/operators.js';
import { type Kind, provideCollector, provideOperator } from '../../backends/catalog/provide.js';
import type { ProvidedOp } from '../../operators/create.js';
import { Pipeline } from '../pipeline.js';
import type { GroupKeys } from '../steps/groups.js';

type Methods = Readonly<Record<string, (...args: never[]) => unknown>> & ThisType<Pipeline>;

type GroupStep = (query: Pipeline, keys: GroupKeys, ...args: unknown[]) => Pipeline;

/** Those of the groups that have been added. */
export const groupSteps: Record<string, GroupStep> = {};

/**
 * Methods of a query, with the operators and collectors that their nodes name. A bundler cannot drop a method of a
 * class, but it can drop a group, once the plugin has shown that no query of the application has a use for it.
 */
export interface MethodGroup {
  readonly operators?: readonly Kind<ProvidedOp>[];
  readonly collectors?: readonly Kind<CollectorName>[];
  /** The methods that give a query, or something else with methods that do. */
  readonly steps?: Methods;
  /** The methods that follow `groupBy`, other than `aggregate`. */
  readonly groupSteps?: Readonly<Record<string, GroupStep>>;
  /** The methods whose result does not lead back to the query. */
  readonly terminals?: Methods;
}

/** What `Pipeline`'s own methods need, and all that the planner's rules may add to a plan. */
export const BASICS = {
  operators: [FILTER, RECHECK, MAP, SLICE, SORT, TOP_K, COLLECT],
  collectors: [TO_ARRAY, COUNT, FIRST],
} satisfies MethodGroup;

const added = new Set<MethodGroup>();

/** Gives every query the methods of these groups, from now on. */
export function addMethods(groups: readonly MethodGroup[]): void {
  if (added.size === 0) add(BASICS);
  for (const group of groups) if (!added.has(group)) add(group);
}

function add(group: MethodGroup): void {
  added.add(group);
  Object.assign(groupSteps, group.groupSteps);
  group.operators?.forEach(provideOperator);
  group.collectors?.forEach(provideCollector);
  for (const [name, value] of Object.entries({ ...group.steps, ...group.terminals })) {
    Object.defineProperty(Pipeline.prototype, name, { value, writable: true, configurable: true });
  }
}
