import type { Findings, Problem } from '../protocol.js';
import { byId, element } from './dom.js';
import { drawNotes } from './notes-view.js';
import { drawPlans } from './plan-view.js';
import { describeRows, drawRows } from './rows-view.js';
import { drawTiming } from './timing-view.js';

/**
 * Fills the page's panels. Text that makes no query, as while it is being typed, leaves the last results, dimmed.
 * @example showFindings({ plan: query.plan() }, false)
 */
export function showFindings(findings: Findings, isFinished: boolean): void {
  const { plan, table, timing, problem } = findings;
  const isOnlyAsWritten = table !== undefined && findings.written === undefined;
  byId('problem').replaceChildren(...(problem ? drawProblem(problem, isOnlyAsWritten) : []));
  document.body.classList.toggle('stale', plan === undefined);
  if (plan === undefined) return;

  const written = findings.written ?? plan.written;
  const optimized = findings.optimized ?? plan.optimized;
  const [asWritten, asItRuns] = drawPlans(written, optimized);
  byId('written').replaceChildren(asWritten);
  byId('optimized').replaceChildren(asItRuns);
  fill('notes', `${plan.rewrites.length} made, ${plan.blocked.length} blocked`, drawNotes(plan));

  if (table) fill('rows', describeRows(table), drawRows(table));
  else fill('rows', '', element('p', 'empty', isFinished ? 'The query did not finish.' : 'Running…'));

  byId('timing').replaceChildren(...drawTiming(timing, isFinished));
}

function fill(panel: string, summary: string, content: HTMLElement): void {
  byId(`${panel}-summary`).textContent = summary;
  byId(panel).replaceChildren(content);
}

function drawProblem({ title, message, line }: Problem, isOnlyAsWritten: boolean): HTMLElement[] {
  const heading = [title, line !== undefined && `line ${line}`, isOnlyAsWritten && 'only with the planner off'];
  return [element('strong', '', heading.filter(Boolean).join(', ')), element('p', '', message)];
}
