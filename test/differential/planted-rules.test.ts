// A test that cannot fail proves nothing. This shows that the differential test notices an unsound rule or assumption.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_BATCHES } from '../../planner/optimize.js';
import { checkRules, isOutsideContract } from './check.js';
import { programs, showProgram } from './generate/program.js';
import { SYNC } from './paths.js';
import { PLANTED_ASSUMPTIONS } from './planted-assumptions.js';
import { PLANTED_RULES } from './planted-rules.js';
import { runQuern } from './run.js';

/** By mood, and then by seed. Writing programs takes longer than running the few that matter, so rules share them. */
const samples = new Map();

function* candidates({ sign, mood }) {
  const key = JSON.stringify(mood);
  if (!samples.has(key)) samples.set(key, []);
  const bySeed = samples.get(key);
  const arbitrary = programs(mood);
  for (let seed = 0; seed < 400; seed++) {
    bySeed[seed] ??= fc.sample(arbitrary, { seed, numRuns: 50 });
    yield* bySeed[seed].filter((program) => sign.test(showProgram(program)));
  }
}

/** Gives the first complaint of the wanted kind about a program that runs with the mistake, and without it has none. */
async function firstComplaint(planted): Promise<string | undefined> {
  for (const program of candidates(planted)) {
    if (await isOutsideContract(program)) continue;
    const written = await runQuern(program, { path: SYNC, optimize: false, compile: false });
    const complaint = await checkRules(program, planted.batches, written).then(
      () => undefined,
      (error) => error.message,
    );
    if (complaint === undefined || planted.complaint?.test(complaint) === false) continue;
    await checkRules(program, DEFAULT_BATCHES, written).catch((error) => {
      throw new Error(`The planner's own rules fail on this:\n${showProgram(program)}\n${error.message}`);
    });
    return complaint;
  }
  return undefined;
}

for (const planted of [...PLANTED_RULES, ...PLANTED_ASSUMPTIONS]) {
  it(`notices when ${planted.name}`, async () => {
    const complaint = await firstComplaint(planted);
    expect(complaint ?? 'No complaint').toContain('A difference in');
    // A rule that merely crashes would be no evidence.
    expect(complaint).not.toMatch(/planted-\w+\.ts|planner[\\/]/);
  });
}
