import { fileURLToPath } from 'node:url';
import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';

/** The path that a path or file URL names. */
export function pathOf(step: string, path: unknown, advice = 'Give a path or a file URL.'): string {
  const problem = `${step}: the path is ${showValue(path instanceof URL ? path.href : path)}. ${advice}`;
  if (isUrl(path)) {
    try {
      return fileURLToPath(path);
    } catch (cause) {
      throw new QuernError('BAD_ARGUMENT', problem, { cause });
    }
  }
  if (typeof path !== 'string' || path === '') throw new QuernError('BAD_ARGUMENT', problem);
  return path;
}

function isUrl(path: unknown): path is string | URL {
  return path instanceof URL || (typeof path === 'string' && /^(file|https?):\/\//i.test(path));
}
