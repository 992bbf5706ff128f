import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import type { Platform } from './input.js';

/** What `quern/files` can do, which is what browsers can. */
export const WEB: Platform = {
  noun: 'input',
  advice: 'Give a Blob or File, a Response, a stream, bytes, an array of those, or a function that gives one.',
  pathInput(step, path) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: the input is ${showValue(String(path))}. For an address, give () => fetch(url); for text, ` +
        `new Blob([text]); and for a path, import ${step} from 'quern/node'.`,
    );
  },
};
