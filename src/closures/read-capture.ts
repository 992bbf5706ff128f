import type { CaptureReader } from '../../planner/expr/filter-parts.js';
import { isObject } from '../values/kinds.js';
import { Closure } from './closure.js';

export const readCapture: CaptureReader = (fn, path) => {
  const closure = Closure.of(fn);
  const found = closure?.at(path);
  if (closure === undefined || found === undefined) return undefined;
  const isFixedName = path.length === 1 && closure.isFixed(path[0] as string);
  return { value: found.value, isConstant: isFixedName && !isObject(found.value) };
};
