import type { Step } from '../protocol.js';
import { counted, element } from './dom.js';
import { highlight } from './highlight.js';

/** What the two drawings share, so that they can be compared. */
interface Drawing {
  /** The rows on the busiest edge of either plan. */
  readonly mostRows: number;
  /** The labels of the written steps. A step with any other label is marked as the planner's work. */
  readonly writtenLabels: ReadonlySet<string>;
}

/**
 * Draws both plans to one scale, from their sources down. An edge is as wide as the square root of its rows.
 * @example const [asWritten, asItRuns] = drawPlans(plan.written, plan.optimized);
 */
export function drawPlans(written: Step, optimized: Step): [HTMLElement, HTMLElement] {
  const drawing: Drawing = {
    mostRows: [written, optimized].flatMap(stepsOf).reduce((most, { rowsOut = 0 }) => Math.max(most, rowsOut), 1),
    writtenLabels: new Set(stepsOf(written).map(labelOf)),
  };
  return [drawChain(written, drawing), drawChain(optimized, drawing)];
}

function drawChain(last: Step, drawing: Drawing): HTMLElement {
  const chain = element('div', 'chain');
  for (let step: Step | undefined = last; step; step = step.inputs[0]) {
    chain.prepend(drawStep(step, drawing));
    const edges = drawEdges(step.inputs, drawing);
    if (edges) chain.prepend(edges);
  }
  return chain;
}

/** The edges into one step. Each further input is drawn beside the edge of the one before, so that none cross. */
function drawEdges(inputs: readonly Step[], drawing: Drawing): HTMLElement | undefined {
  let beside: HTMLElement | undefined;
  for (const [position, input] of [...inputs.entries()].reverse()) {
    const band = element('div', 'band');
    band.style.setProperty('--share', String(Math.sqrt((input.rowsOut ?? 0) / drawing.mostRows)));
    const edge = element('div', 'edge', band, element('div', 'count', countOf(input)), beside);
    beside = position === 0 ? edge : element('div', 'branch', drawChain(input, drawing), edge);
  }
  return beside;
}

function drawStep(step: Step, { writtenLabels }: Drawing): HTMLElement {
  return element(
    'div',
    writtenLabels.has(labelOf(step)) ? 'step' : 'step new',
    element('span', 'op', step.op),
    ' ',
    element('span', 'detail', highlight(step.detail)),
    step.note !== undefined && element('div', 'note', step.note.replace(/^· /, '')),
  );
}

function countOf({ ran, rowsOut }: Step): string {
  if (rowsOut === undefined) return '';
  return ran ? counted(rowsOut, 'row') : 'never ran';
}

function labelOf({ op, detail, note }: Step): string {
  return JSON.stringify([op, detail, note]);
}

function stepsOf(root: Step): Step[] {
  const steps = [root];
  // The loop also visits what is appended while it runs.
  for (const step of steps) for (const input of step.inputs) steps.push(input);
  return steps;
}
