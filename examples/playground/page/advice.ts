import type { Findings, Problem, Step } from '../protocol.js';

/** Steps that give no row until they have read all of their input. */
const READS_ALL = /^(orderBy|sorted|reversed|aggregate|rollup|pivot|window|sample)$/;

/** Steps that may read many rows for each that they give. */
const DROPS_ROWS = /^(filter|where|search|distinct|dropWhile|skip|flatMap|intersect|except|join|semiJoin|antiJoin)$/;

const LIMITS = /^(limit|takeWhile)$/;

/** Says why a run may have met the time limit, from how far it came and from its steps. */
export function timedOut(findings: Findings, seconds: number): Problem {
  return { title: `Stopped after ${seconds} seconds`, message: adviceFor(findings) };
}

function adviceFor({ stage, plans }: Findings): string {
  if (plans === undefined) {
    return 'The script itself was still running. Look for a loop, an await or a terminal such as toArray() that never ends.';
  }
  if (stage === 'planner off') return 'The rows are complete, but the plan as written is too slow to count and time.';
  if (stage === 'timing') return 'The rows and counts are complete, but the query is too slow to time.';

  const chain = chainOf(plans.written);
  const limitAt = chain.findIndex(({ op }) => LIMITS.test(op));
  const limit = chain[limitAt];
  if (limit === undefined) {
    const [source] = chain;
    return source && mayBeEndless(source)
      ? `${source.op}() may never end, and nothing stops it. Add limit() or takeWhile() right after it.`
      : 'The query was still running. Look for a callback that is slow or never returns, or try it on fewer rows.';
  }

  const name = limit.op === 'limit' ? `limit(${limit.detail})` : 'takeWhile()';
  const before = chain.slice(0, limitAt);
  const reader = before.find(({ op }) => READS_ALL.test(op));
  if (reader) {
    return `${reader.op}() reads all of its input before ${name} gets a row. Cut the rows down before ${reader.op}().`;
  }
  const dropper = before.findLast(({ op }) => DROPS_ROWS.test(op));
  return dropper
    ? `${name} had not ended it yet. ${dropper.op}() may let too few rows through, or a callback may be slow.`
    : `${name} had not ended it yet. It may allow too many rows, or a callback may be slow or never return.`;
}

function mayBeEndless({ op, detail }: Step): boolean {
  return /^(iterate|generate|range|rangeClosed)$/.test(op) || /^(iterable|async|function)\b/.test(detail);
}

/** A step and its first inputs, source first. */
function chainOf(last: Step): Step[] {
  const chain: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.inputs[0]) chain.push(step);
  return chain.reverse();
}
