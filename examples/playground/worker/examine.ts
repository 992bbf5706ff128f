import { configure } from 'quern';
import type { Plans, Report, RunRequest } from '../protocol.js';
import { chartOf } from './chart.js';
import { PageConsole } from './console.js';
import { plansOf, withCounts } from './plans.js';
import { problemOf, ScriptError } from './problems.js';
import type { Rewritten } from './rewrite.js';
import { type DataSets, readDataSets } from './scope.js';
import { isQuery, Script, type Subject } from './script.js';
import { translationsOf } from './sql.js';
import { tableOf } from './table.js';
import { timeRuns } from './timing.js';

type Reporter = (report: Report) => void;

let dataSets: DataSets | undefined;

/** Runs a script, and reports all that can be found out about its query. */
export async function examine({ code, data, files }: RunRequest, report: Reporter): Promise<void> {
  dataSets ??= await readDataSets(data);
  // An earlier script may have changed these.
  configure({ compile: 'auto', assumePure: false });
  const script = new Script(code, dataSets, files);
  report({ stage: 'script' });

  let hasPrinted = false;
  const output = new PageConsole((printed) => {
    hasPrinted = true;
    report({ printed });
  });
  const { value, subject } = await script.run(output.forScript());
  if (isGrouped(value)) throw unfinishedGroups(script.source);
  if (value !== undefined && value !== subject?.query) output.printResult(value);
  if (subject === undefined) {
    if (!hasPrinted) throw nothingToShow(script.source);
    return;
  }

  try {
    await examineQuery(script, subject, report);
  } catch (error) {
    // An error from inside a run may have no frame of the script's.
    const problem = problemOf(error);
    throw new ScriptError({ ...problem, line: problem.line ?? subject.line });
  }
}

async function examineQuery(script: Script, first: Subject, report: Reporter): Promise<void> {
  const build = async (optimize: boolean) => (await script.rebuild(first)).query.options({ optimize });
  // The callbacks of the first query print to the page. If the script has run it already, they have done so.
  const shown = first.call === undefined ? first : await script.rebuild(first);
  const query = shown.query.options({ optimize: true });

  let plans: Plans = plansOf(query, shown.names);
  report({ plans, stage: 'planner on' });
  report({ sql: await translationsOf(query, shown.names) });

  // analyze() goes before toArray(): it is slow enough that an endless query meets the time limit before memory ends.
  try {
    plans = { ...plans, optimized: withCounts(plans.optimized, await (await build(true)).analyze()) };
  } catch (error) {
    // What the callbacks print on the way to the error helps to find it.
    await query.toArray();
    throw error;
  }
  report({ plans });

  const rows = await query.toArray();
  report({ table: tableOf(rows), chart: chartOf(rows), stage: 'planner off' });

  const written = withCounts(plans.written, await (await build(false)).analyze());
  // The planner judges callbacks only, and the script around them may vary too.
  const disagree = [written, plans.optimized].some(({ inputs: [last] }) => last?.rowsOut !== rows.length);
  report({ plans: { ...plans, written, mayVary: plans.mayVary || disagree }, stage: 'timing' });

  report({ timing: await timeRuns(build, !plans.areIdentical, () => report({})) });
}

function isGrouped(value: unknown): boolean {
  return !isQuery(value) && typeof Object(value).aggregate === 'function';
}

function unfinishedGroups({ lastLine }: Rewritten): ScriptError {
  const message = 'Say what to make of each group, as in .aggregate({ rows: count() }).';
  return new ScriptError({ title: 'groupBy() needs aggregate()', message, line: lastLine });
}

function nothingToShow({ lastLine }: Rewritten): ScriptError {
  const message = 'End with a query, such as from(flights).limit(10), or print something with console.log().';
  return new ScriptError({ title: 'Nothing to show', message, line: lastLine });
}
