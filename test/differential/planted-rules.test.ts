// A test that cannot fail proves nothing. This shows that the differential test notices an unsound rule.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkRules, isOutsideContract } from './check.js';
import { programs, showProgram } from './generate/program.js';
import { SYNC } from './paths.js';
import { PLANTED } from './planted-rules.js';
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

/** Gives the first complaint about a program that runs with this rule alone. */
async function firstComplaint(planted): Promise<string | undefined> {
  for (const program of candidates(planted)) {
    if (await isOutsideContract(program)) continue;
    const written = await runQuern(program, { path: SYNC, optimize: false, compile: false });
    const complaint = await checkRules(program, [[planted.rule]], written).catch((error) => error.message);
    if (complaint) return complaint;
  }
  return undefined;
}

for (const planted of PLANTED) {
  it(`notices when ${planted.rule.name}`, async () => {
    const complaint = await firstComplaint(planted);
    expect(complaint).toContain('A difference in');
    // A rule that merely crashes would be no evidence.
    expect(complaint).not.toMatch(/planted-rules\.ts|planner[\\/]/);
  });
}
