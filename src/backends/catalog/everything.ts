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
