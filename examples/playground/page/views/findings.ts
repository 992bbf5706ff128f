import type { Printed } from '../../protocol.js';
import { byId, element } from '../dom.js';
import type { Progress } from '../runner.js';
import { showChart } from './chart.js';
import { drawNotes } from './notes.js';
import { drawLegend, drawPlans } from './plan.js';
import { describeRows, drawRows } from './rows.js';
import { showSql } from './sql.js';
import { drawTiming } from './timing.js';

/** Fills the page's panels. Text that makes no query, as while it is being typed, leaves the last results, dimmed. */
export function showFindings({ plans, sql, table, chart, timing, problem, printed, isFinished }: Progress): void {
  showConsole(printed);
  document.body.classList.toggle('stale', plans === undefined);
  if (plans === undefined) {
    if (isFinished && problem === undefined) showNoQuery('To see a plan, end with a query or call toArray() on one.');
    else if (isFinished && !byId('no-query').hidden) showNoQuery('There is no query to show yet.');
    return;
  }

  byId('main').classList.remove('without-query');
  byId('no-query').hidden = true;
  const [asWritten, asItRuns] = drawPlans(plans);
  byId('written').replaceChildren(asWritten);
  byId('optimized').replaceChildren(asItRuns);
  byId('legend').replaceChildren(...drawLegend(plans));
  fill('notes', `${plans.rewrites.length} made, ${plans.blocked.length} blocked`, drawNotes(plans));

  if (table) fill('rows', describeRows(table), drawRows(table));
  else fill('rows', '', element('p', 'empty', isFinished ? 'The query did not finish.' : 'Running…'));

  showChart(chart);
  showSql(sql ?? []);
  byId('timing').replaceChildren(...drawTiming(timing, plans.areIdentical, isFinished));
}

export function clearFindings(reason: string): void {
  showConsole([]);
  showNoQuery(reason);
}

function showNoQuery(reason: string): void {
  byId('main').classList.add('without-query');
  byId('no-query').hidden = false;
  byId('no-query').textContent = reason;
  for (const panel of ['rows', 'written', 'optimized']) byId(panel).replaceChildren();
}

function showConsole(printed: readonly Printed[]): void {
  byId('console-panel').hidden = printed.length === 0;
  byId('console').replaceChildren(...printed.map(({ level, text }) => element('pre', `printed-${level}`, text)));
}

function fill(panel: string, summary: string, content: HTMLElement): void {
  byId(`${panel}-summary`).textContent = summary;
  byId(panel).replaceChildren(content);
}
