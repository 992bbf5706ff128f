// The fuzzer checks only what its generator writes and its model knows. So a new method or function must join both.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as quern from '../../src/index.js';
import { QUERY_METHODS } from '../../src/plugin/query-methods.js';
import { programs, showProgram } from './generate/program.js';
import { runModel } from './run.js';

/** What no program's text names, by the reason. */
const LEFT_OUT = {
  'run.ts, paths.ts and threads.test.ts add it to programs': ['options', 'toAsync', 'parallel', 'source'],
  'it shows a plan, which the model does not have': ['explain', 'plan', 'analyze'],
  'it is not part of a query': [
    ...['configure', 'defineValue', 'parseCondition', 'parseOrder', 'QuernError'],
    ...['decimal', 'json', 'oneOf', 'optional'],
  ],
  'only test/threads and test/sql use it': ['local', 'imported'],
};

it('has every method and function in a program that the model can run', async () => {
  const leftOut = Object.values(LEFT_OUT).flat();
  const callsOf = (names: string[], before: string) =>
    names.filter((name) => !leftOut.includes(name)).map((name) => ({ name, call: new RegExp(`${before}${name}\\(`) }));
  let unused = [...callsOf([...QUERY_METHODS.keys()], '\\.'), ...callsOf(Object.keys(quern), '(?<![.\\w])')];

  // Some names are in only one program of 500.
  for (let seed = 0; seed < 20 && unused.length > 0; seed++) {
    for (const program of fc.sample(programs(), { seed, numRuns: 300 })) {
      const text = showProgram(program);
      const rest = unused.filter(({ call }) => !call.test(text));
      // A name that the model lacks makes it fail.
      if (rest.length < unused.length && !(await runModel(program)).failure) unused = rest;
    }
  }
  const names = unused.map(({ name }) => name);
  expect(names, 'Add these to test/differential/generate and test/differential/model').toEqual([]);
}, 60_000);
