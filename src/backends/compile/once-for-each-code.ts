import type { Code } from './code.js';
import type { Coded } from './deferred.js';

/**
 * An expression that computes `answer` once in a run for each code of a table's column, and then looks it up. The answer
 * must depend on the column's value alone, fit the array's type, and never be 0, which stands for no answer yet.
 */
export function onceForEachCode(code: Code, coded: Coded, array: 'Uint8Array' | 'Int32Array', answer: string): string {
  // `perRun` shares equal expressions, so the comment gives this use an array of its own.
  const answers = code.perRun('answers', `new ${array}(${coded.count}) /* ${code.name('use')} */`);
  return `(${answers}[${coded.text}] ||= ${answer})`;
}
