import type { CollectorName } from '../../../planner/plan/collector-spec.js';
import type { ProvidedOp } from '../../operators/create.js';
import type { WindowFunctionName } from '../../operators/window/columns.js';
import { programWithEngines } from '../prepare/engine-programs.js';
import { engines } from '../prepare/find-program.js';
import * as collectors from './collectors.js';
import * as operators from './operators.js';
import {
  provideBatches,
  provideCalendar,
  provideCollector,
  provideConditions,
  provideOperator,
  provideSearch,
  provideWindowFunction,
} from './provide.js';
import { provideStores } from './stores.js';
import * as windowFunctions from './window-functions.js';

/** The names that no export of a module has. */
type Lacking<Name, Module extends Record<string, { name: unknown }>> = Exclude<Name, Module[keyof Module]['name']>;

type Nothing<Names extends never> = Names;

/** This fails to compile, with the name at fault, if a plan can hold something that is not in the catalog. */
export type NothingIsLacking = [
  Nothing<Lacking<ProvidedOp, typeof operators>>,
  Nothing<Lacking<CollectorName, typeof collectors>>,
  Nothing<Lacking<WindowFunctionName, typeof windowFunctions>>,
];

let isProvided = false;

/** For a worker, which is sent plans that it did not build, and for engines, which write nodes of their own. */
export function provideEverything(): void {
  if (isProvided) return;
  Object.values(operators).forEach(provideOperator);
  Object.values(collectors).forEach(provideCollector);
  Object.values(windowFunctions).forEach(provideWindowFunction);
  provideConditions();
  provideSearch();
  provideBatches();
  provideStores();
  provideCalendar();
  engines.programWithEngines = programWithEngines;
  isProvided = true;
}
