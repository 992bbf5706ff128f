// `npm run fuzz`: the differential test, for FUZZ_MINUTES minutes (10), from the seed FUZZ_SEED (a random one).
import { checkProgram, findFault } from './check.js';
import { Coverage } from './coverage.js';

const PROGRAMS_PER_SEED = 500;

function numberFrom(name: string, fallback: number): number {
  const value = Number(process.env[name] || fallback);
  if (!Number.isFinite(value)) throw new Error(`${name} must be a number, and is "${process.env[name]}".`);
  return value;
}

const minutes = numberFrom('FUZZ_MINUTES', 10);
const firstSeed = numberFrom('FUZZ_SEED', Math.floor(Math.random() * 1e9));
const deadline = Date.now() + minutes * 60_000;
const coverage = new Coverage();
console.log(`Fuzzing for ${minutes} minutes from FUZZ_SEED=${firstSeed}`);

let seed = firstSeed;
do {
  const fault = await findFault((program) => checkProgram(program, coverage), { seed, numRuns: PROGRAMS_PER_SEED });
  if (fault) {
    console.error(`${fault}\n\nTo see it again: FUZZ_SEED=${seed} npm run fuzz`);
    process.exit(1);
  }
  seed++;
} while (Date.now() < deadline);

const { programs, failed, empty, pastAccident, gainedByPlugin, fired, kinds } = coverage;
console.log(`No difference in ${programs} programs, of which ${failed} throw and ${empty} give an empty array.`);
console.log(`The planner got past an accident in ${pastAccident}, and did more with the plugin in ${gainedByPlugin}.`);
console.log('Programs of each kind:', Object.fromEntries(kinds));
console.log('Programs that each rule changed:', Object.fromEntries(fired));
