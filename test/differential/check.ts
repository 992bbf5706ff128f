// The property: every way of running a program agrees with the model.
import fc from 'fast-check';
import type { Rule } from '../../planner/rules/rule.js';
import { differFromInterpreted, differFromModel, differFromWritten, differInResult } from './compare.js';
import { BATCHES, type Coverage, RULES } from './coverage.js';
import { maySubtractInfinities } from './generate/comparators.js';
import { Dice } from './generate/dice.js';
import { type Program, programs, showProgram, sibling } from './generate/program.js';
import { PATHS, type Path, SYNC } from './paths.js';
import { type Outcome, runModel, runQuern, type Setup } from './run.js';

function insist(difference: string | undefined, setup: Setup): void {
  if (difference === undefined) return;
  const { path, optimize, compile, assumePure = false, reader = 'parser', batches } = setup;
  const rules = batches
    ? `, rules: ${batches.map((batch) => batch.map((rule) => rule.name).join(' ')).join(' / ')}`
    : '';
  const options = `optimize: ${optimize}, compile: ${compile}, assumePure: ${assumePure}, reader: ${reader}`;
  throw new Error(`${path.name}, ${options}${rules}\nA difference in ${difference}`);
}

/** Runs a program interpreted and compiled. `differ` judges the first, and the second must be just like it. */
async function checkBoth(program: Program, setup: Omit<Setup, 'compile'>, differ): Promise<Outcome> {
  const [interpreting, compiling] = [
    { ...setup, compile: false },
    { ...setup, compile: true },
  ];
  const interpreted = await runQuern(program, interpreting);
  insist(await differ(interpreted), interpreting);
  const compiled = await runQuern(program, compiling);
  insist(setup.path.readsAhead ? await differ(compiled) : differFromInterpreted(interpreted, compiled), compiling);
  return interpreted;
}

/** Checks one path with the planner off, on, and assuming purity where that is true. Gives the outcome with it off. */
async function checkPath(program: Program, path: Path, model: Outcome): Promise<Outcome> {
  const loosely = path.readsAhead && ((actual) => (model.failure ? undefined : differInResult(model, actual)));
  const written = await checkBoth(
    program,
    { path, optimize: false },
    loosely || ((actual) => differFromModel(model, actual)),
  );
  for (const assumePure of program.mood.hidden ? [false] : [false, true]) {
    const differ = (actual) => differFromWritten(program, written, actual, assumePure);
    await checkBoth(program, { path, optimize: true, assumePure }, loosely || differ);
  }
  return written;
}

/** The same rule, which also adds itself to `fired` when it changes a plan. */
function watched(rule: Rule, fired: Set<Rule>): Rule {
  return {
    ...rule,
    apply(node, context) {
      const result = rule.apply(node, context);
      if (result !== node) fired.add(rule);
      return result;
    },
  };
}

/** Checks a program under other rules than the planner's own, and gives the outcome. */
export async function checkRules(program: Program, batches: Setup['batches'], written: Outcome, options = {}) {
  const setup: Setup = { path: SYNC, optimize: true, compile: false, batches, ...options };
  const planned = await runQuern(program, setup);
  insist(await differFromWritten(program, written, planned, setup.assumePure), setup);
  return planned;
}

/**
 * The planner promises nothing for a query that holds a cursor's one object as written, and so sorts or joins what later
 * rows made of it. Such a one is checked with the planner off only.
 */
export async function isOutsideContract(program: Program): Promise<boolean> {
  if (!program.query.includes('cursor(')) return false;
  let isHeld = false;
  const reused = await runModel(program);
  const fresh = await runModel(program, () => {
    isHeld = true;
  });
  return isHeld || differFromModel(fresh, { ...reused, state: fresh.state }) !== undefined;
}

/** Runs the same shape with other values, while the cache holds the plan for the first ones. */
async function checkSibling(program: Program, compile: boolean): Promise<void> {
  const other = sibling(program);
  if (other.query === program.query || (await isOutsideContract(other))) return;
  const setup = { path: SYNC, optimize: true, compile };
  const written = await runQuern(other, { ...setup, optimize: false });
  const difference =
    differFromModel(await runModel(other), written) ??
    (await differFromWritten(other, written, await runQuern(other, setup)));
  insist(difference && `${difference}\nfor these values, run next:\n${showProgram(other)}`, setup);
}

const watching = (fired: Set<Rule>) => BATCHES.map((batch) => batch.map((rule) => watched(rule, fired)));

/** Checks a program whose callbacks the plugin read, and one whose callbacks nobody can read. */
async function checkOtherReaders(program: Program, written: Outcome, compile: boolean): Promise<void> {
  await checkRules(program, undefined, written, { reader: 'plugin', compile });
  // Where no source is read, `pure` is taken at its word, so it must not be around an effect that shows.
  const mayVouchWrongly = /\bpure\(/.test(showProgram(program)) && (program.mood.effects || program.mood.faults);
  if (mayVouchWrongly || maySubtractInfinities(showProgram(program))) return;
  await checkRules(program, undefined, written, { reader: 'nobody', compile });
}

export async function checkProgram(program: Program, coverage: Coverage): Promise<void> {
  const dice = new Dice(~program.seed);
  const model = await runModel(program);
  if (await isOutsideContract(program)) {
    await checkBoth(program, { path: SYNC, optimize: false }, (actual) => differFromModel(model, actual));
    return;
  }
  const written = await checkPath(program, SYNC, model);
  await checkPath(program, dice.pick(PATHS.filter((path) => path.accepts?.(program) ?? true)), model);

  await checkSibling(program, dice.chance(30));

  const assumePure = !program.mood.hidden && dice.chance(50);
  const check = (batches: Setup['batches'], compile = false) =>
    checkRules(program, batches, written, { assumePure, compile });
  const fired = new Set<Rule>();
  const planned = await check(watching(fired));
  coverage.add(program, model, planned, fired);

  await checkOtherReaders(program, written, dice.chance(50));
  const firedIfMarked = new Set<Rule>();
  await checkRules(program, watching(firedIfMarked), written, { assumePure, reader: 'plugin' });
  if (firedIfMarked.size > fired.size) coverage.gainedByPlugin++;

  // A rule must be right by itself, and whatever ran before it.
  for (const rule of new Set([...fired, dice.pick(RULES)])) await check([[rule]]);
  await check(
    dice.shuffled(BATCHES).map((batch) => dice.shuffled(batch)),
    dice.chance(30),
  );
  await check([dice.shuffled(RULES)]);
}

/** Looks for a program that fails `check`. Gives a report with the smallest one, or `undefined`. */
export async function findFault(check: (program: Program) => Promise<void>, parameters: fc.Parameters<[Program]>) {
  const details = await fc.check(fc.asyncProperty(programs(), check), parameters);
  if (!details.failed) return undefined;
  const { seed, numRuns, counterexample, errorInstance } = details;
  return `Seed ${seed}, program ${numRuns}:\n${showProgram(counterexample[0])}\n${(errorInstance as Error).message}`;
}
