import type { CaptureReader } from '../../../planner/expr/filter-parts.js';
import { provideRule } from '../../../planner/rules/provided.js';
import { pushIntoSource } from '../../../planner/rules/push-into-source.js';
import { Closure } from '../../closures/closure.js';
import { isObject } from '../../values/kinds.js';
import { provideBatches } from './provide.js';

const readCapture: CaptureReader = (fn, path) => {
  const closure = Closure.of(fn);
  const found = closure?.at(path);
  if (closure === undefined || found === undefined) return undefined;
  const name = path[0] as string;
  const isFixedName = path.length === 1 && !closure.isReassigned(name) && !closure.isImported(name);
  return { value: found.value, isConstant: isFixedName && !isObject(found.value) };
};

let isProvided = false;

/** For whatever makes a source that takes part in planning. A bundle with only arrays and iterables has none of this. */
export function provideSources(): void {
  if (isProvided) return;
  provideRule(pushIntoSource(readCapture));
  provideBatches();
  isProvided = true;
}
