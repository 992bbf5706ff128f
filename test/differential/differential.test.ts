import { expect, it } from 'vitest';
import { checkProgram, findFault } from './check.js';
import { Coverage } from './coverage.js';

it('gives what the model gives, however a random program is run', async () => {
  const coverage = new Coverage();
  const fault = await findFault((program) => checkProgram(program, coverage), { seed: 1, numRuns: 1200 });
  if (fault) expect.fail(fault);

  // Agreement shows little if most programs give nothing, or if a rule seldom has anything to do.
  expect((coverage.failed + coverage.empty) / coverage.programs).toBeLessThan(0.35);
  expect(coverage.failed / coverage.programs).toBeGreaterThan(0.03);
  expect([...coverage.fired].filter(([, programs]) => programs < 5)).toEqual([]);
  expect([...coverage.kinds].filter(([, programs]) => programs < 2)).toEqual([]);
  expect(coverage.pastAccident).toBeGreaterThan(2);
  expect(coverage.gainedByPlugin).toBeGreaterThan(2);
}, 180_000);
