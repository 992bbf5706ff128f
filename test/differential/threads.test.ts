// Random programs again, with parallel(). Most others could not travel, so these are made without captures or effects.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { onTables } from '../behaviour/on-tables.js';
import { isOutsideContract } from './check.js';
import { differInResult } from './compare.js';
import { programs, showProgram } from './generate/program.js';
import { type Path, SYNC } from './paths.js';
import { runModel, runQuern } from './run.js';

const RUNS = Number(process.env.THREAD_PROGRAMS ?? 300);

it('gives what the model gives on worker threads', async () => {
  const counts = { programs: 0, onWorkers: 0, onColumns: 0, failed: 0, refused: 0 };
  const pathOver = (place): Path => ({
    ...SYNC,
    name: 'threads',
    isAsync: true,
    finish(written) {
      const query = place(written).parallel({ workers: 2 });
      const explained = query.explain();
      if (explained.includes('2 workers')) counts.onWorkers++;
      if (/by column|shared columns/.test(explained)) counts.onColumns++;
      return query;
    },
  });
  const onArrays = pathOver((query) => query);
  const [onShared, onCopied] = [true, false].map((shared) => pathOver((query) => onTables(query, { shared })));

  const property = fc.asyncProperty(programs({ captures: false, effects: false, exotic: false }), async (program) => {
    // Reading ahead would use up the patience that stands for a hang, so what counts against it is taken out.
    const plain = { ...program, query: program.query.replace('tiring(', '(') };
    if (await isOutsideContract(plain)) return;
    const model = await runModel(plain);
    if (model.failure === 'hang') return;
    counts.programs++;
    if (model.failure) counts.failed++;

    const runs = [onArrays, plain.seed % 3 === 0 ? onCopied : onShared].flatMap((path) =>
      [false, true].map((optimize) => ({ path, optimize })),
    );
    for (const { path, optimize } of runs) {
      const actual = await runQuern(plain, { path, optimize, compile: optimize === program.seed > 0 });
      if (actual.result === 'throws NOT_TRANSFERABLE' && /it captures|meant for side effects/.test(actual.stack)) {
        counts.refused++;
        return;
      }
      // The planner may get past an accident. Any other error must be the model's own.
      const mayDiffer = optimize && model.failure === 'accident';
      const difference = (mayDiffer ? undefined : differInResult(model, actual)) ?? actual.misuses[0];
      if (difference) throw new Error(`${showProgram(plain)}\noptimize: ${optimize}\nA difference in ${difference}`);
    }
  });
  const details = await fc.check(property, { seed: Number(process.env.THREAD_SEED ?? 1), numRuns: RUNS });
  if (details.failed) expect.fail((details.errorInstance as Error).message);

  expect(counts.refused / counts.programs).toBeLessThan(0.15);
  expect(counts.onWorkers / (4 * counts.programs)).toBeGreaterThan(0.4);
  expect(counts.onColumns / (2 * counts.programs)).toBeGreaterThan(0.15);
  expect(counts.failed).toBeGreaterThan(5);
}, 180_000);
