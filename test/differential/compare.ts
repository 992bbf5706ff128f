// What must agree between two runs. Each function gives the first difference, or `undefined`.
import type { Program } from './generate/program.js';
import { type Outcome, runModelPastAccidents } from './run.js';
import { snapshot } from './snapshot.js';
import { type Event, TICKING } from './world.js';

type Difference = string | undefined;

const trace = (outcome: Outcome, kinds: Event['kind'][]) =>
  outcome.events.filter(({ kind }) => kinds.includes(kind)).map(({ kind, text }) => `${kind} ${text}`);

function differ(what: string, expected: string, actual: string): Difference {
  return expected === actual ? undefined : `${what}\n  expected: ${expected}\n  actual:   ${actual}`;
}

function differInTrace(expected: string[], actual: string[]): Difference {
  let at = 0;
  while (at < expected.length && expected[at] === actual[at]) at++;
  const around = (events: string[]) => events.slice(Math.max(0, at - 2), at + 3).join(' | ');
  return differ(`the events near number ${at}`, around(expected), around(actual));
}

export function differInResult(expected: Outcome, actual: Outcome): Difference {
  const difference = differ('the result', expected.result, actual.result);
  return difference && actual.failure ? `${difference}\n${actual.stack}` : difference;
}

function differExactly(expected: Outcome, actual: Outcome, kinds: Event['kind'][]): Difference {
  return (
    differInResult(expected, actual) ??
    differInTrace(trace(expected, kinds), trace(actual, kinds)) ??
    differ('the state afterwards', expected.state, actual.state) ??
    actual.misuses[0]
  );
}

/** With the planner off, every call and pull comes in the model's order. Only the moment of a close is left open. */
export const differFromModel = (model: Outcome, actual: Outcome) =>
  differExactly(model, actual, ['effect', 'call', 'vouched', 'pull']);

/** Nobody can observe whether a plan was compiled. */
export const differFromInterpreted = (interpreted: Outcome, compiled: Outcome) =>
  differExactly(interpreted, compiled, ['effect', 'note', 'call', 'vouched', 'pull', 'close']);

function extraPulls(written: Outcome, planned: Outcome): Difference {
  const [before, after] = [trace(written, ['pull']), trace(planned, ['pull'])];
  const times = (pulls: string[], pull: string) => pulls.filter((other) => other === pull).length;
  const extra = [...new Set(after)].find((pull) => times(after, pull) > times(before, pull));
  return extra && `${extra}: ${times(after, extra)} times, and ${times(before, extra)} times as written`;
}

/** An iterator may be read less than as written. If it changes a variable, nothing is then promised about the rest. */
function differIfReadAsFar(expected: Outcome, planned: Outcome, kinds: Event['kind'][]): Difference {
  const ticks = (outcome: Outcome) => trace(outcome, ['pull']).filter((pull) => pull.includes(TICKING)).length;
  const wasReadLess = planned.failure === expected.failure && ticks(planned) < ticks(expected);
  return wasReadLess ? planned.misuses[0] : differExactly(expected, planned, kinds);
}

/** The trace of `whole` must begin with that of `start`. */
function differInStart(start: Outcome, whole: Outcome, kinds: Event['kind'][]): Difference {
  const expected = trace(start, kinds);
  return differInTrace(expected, trace(whole, kinds).slice(0, expected.length));
}

/** Between them, these pass and fail nearly every test that a program makes. */
const SUBSTITUTES = [undefined, -1, 0, 1, 2, 5, 'a'];
const runsPastAccidents = new WeakMap<Program, Promise<Outcome[]>>();

/**
 * A value that nothing needed could have been anything. So a run that got past an accident must do what the model does
 * whichever substitute takes the place of the failed value.
 */
async function differPastAccidents(program: Program, planned: Outcome, kinds: Event['kind'][]): Promise<Difference> {
  if (!runsPastAccidents.has(program)) {
    runsPastAccidents.set(program, Promise.all(SUBSTITUTES.map((value) => runModelPastAccidents(program, value))));
  }
  // The model goes on past every accident, and so past a later one that stopped the planned run.
  const stoppedEarly = planned.failure === 'accident' || planned.failure === 'hang';
  for (const [at, model] of (await runsPastAccidents.get(program)).entries()) {
    if (model.failure === 'hang') continue;
    const difference = stoppedEarly ? differInStart(planned, model, kinds) : differIfReadAsFar(model, planned, kinds);
    if (difference) {
      return `${difference}\nThe run got past an accident whose value was needed: this is with ${snapshot(SUBSTITUTES[at])} for it.`;
    }
  }
  return undefined;
}

/**
 * The planner may skip or move calls that are vouched for, read less, and get past an accident in a value that nothing
 * needed. It may change nothing else.
 */
export async function differFromWritten(
  program: Program,
  written: Outcome,
  planned: Outcome,
  assumePure = false,
): Promise<Difference> {
  const unproven: Event['kind'][] = assumePure ? ['effect'] : ['effect', 'call'];
  const withNotes: Event['kind'][] = [...unproven, 'note'];
  const difference = differIfReadAsFar(written, planned, withNotes);
  if (written.failure === undefined || written.failure === 'deliberate') {
    return difference ?? extraPulls(written, planned);
  }
  if (difference === undefined) return undefined;
  const earlyDifference = differInStart(written, planned, withNotes) ?? planned.misuses[0];
  if (earlyDifference || written.failure === 'hang') return earlyDifference;
  return differPastAccidents(program, planned, unproven);
}
