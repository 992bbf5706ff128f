// What must agree between two runs. Each function gives the first difference, or `undefined`.
import type { Outcome } from './run.js';
import type { Event } from './world.js';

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
  return difference && actual.failed ? `${difference}\n${actual.stack}` : difference;
}

function differExactly(expected: Outcome, actual: Outcome, kinds: Event['kind'][]): Difference {
  return (
    differInResult(expected, actual) ??
    differInTrace(trace(expected, kinds), trace(actual, kinds)) ??
    differ("the sources' rows afterwards", expected.inputs, actual.inputs) ??
    actual.misuses[0]
  );
}

/** With the planner off, every call and pull comes in the model's order. Only the moment of a close is left open. */
export const differFromModel = (model: Outcome, actual: Outcome) =>
  differExactly(model, actual, ['effect', 'call', 'pull']);

/** Nobody can observe whether a plan was compiled. */
export const differFromInterpreted = (interpreted: Outcome, compiled: Outcome) =>
  differExactly(interpreted, compiled, ['effect', 'note', 'call', 'pull', 'close']);

function extraPulls(written: Outcome, planned: Outcome): Difference {
  const [before, after] = [trace(written, ['pull']), trace(planned, ['pull'])];
  const times = (pulls: string[], pull: string) => pulls.filter((other) => other === pull).length;
  const extra = [...new Set(after)].find((pull) => times(after, pull) > times(before, pull));
  return extra && `${extra}: ${times(after, extra)} times, and ${times(before, extra)} times as written`;
}

/** The planner may skip pure calls, read less, and get past an error. It may change nothing else. */
export function differFromWritten(written: Outcome, planned: Outcome): Difference {
  const [before, after] = [trace(written, ['effect', 'note']), trace(planned, ['effect', 'note'])];
  if (written.failed) return differInTrace(before, after.slice(0, before.length)) ?? planned.misuses[0];
  return differExactly(written, planned, ['effect', 'note']) ?? extraPulls(written, planned);
}
