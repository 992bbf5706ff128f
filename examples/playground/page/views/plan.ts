import type { Plans, Step } from '../../protocol.js';
import { counted, element } from '../dom.js';
import { highlight } from './highlight.js';

type Mark = NonNullable<Step['mark']>;

const MEANINGS: Readonly<Record<Mark, string>> = {
  moved: 'to another place',
  new: 'from the planner',
  changed: 'where it stands',
  gone: 'dropped or merged',
};

/** Draws both plans to one scale, from their sources down. An edge is as wide as the square root of its rows. */
export function drawPlans({ written, optimized }: Plans): [HTMLElement, HTMLElement] {
  const mostRows = [written, optimized].flatMap(stepsOf).reduce((most, { rowsOut = 0 }) => Math.max(most, rowsOut), 1);
  return [drawChain(written, mostRows), drawChain(optimized, mostRows)];
}

/** Explains the marks that these plans have, and warns if their counts need not agree. */
export function drawLegend({ written, optimized, areIdentical, mayVary }: Plans): HTMLElement[] {
  const used = new Set([written, optimized].flatMap(stepsOf).map(({ mark }) => mark));
  const marks = (Object.keys(MEANINGS) as Mark[]).filter((mark) => used.has(mark));
  const legend = marks.map((mark) => element('span', '', drawMark(mark), ` ${MEANINGS[mark]}`));
  if (areIdentical) legend.push(element('span', '', 'The two plans are identical.'));
  if (mayVary) {
    const warning =
      'The rows and the counts of each plan come from separate runs. This query may not be pure, so they may disagree.';
    legend.push(element('p', 'caution', warning));
  }
  return legend;
}

function drawChain(last: Step, mostRows: number): HTMLElement {
  const chain = element('div', 'chain');
  for (let step: Step | undefined = last; step; step = step.inputs[0]) {
    chain.prepend(drawStep(step));
    const edges = drawEdges(step.inputs, mostRows);
    if (edges) chain.prepend(edges);
  }
  return chain;
}

/** The edges into one step. Each further input is drawn beside the edge of the one before, so that none cross. */
function drawEdges(inputs: readonly Step[], mostRows: number): HTMLElement | undefined {
  let beside: HTMLElement | undefined;
  for (const [position, input] of [...inputs.entries()].reverse()) {
    const band = element('div', 'band');
    band.style.setProperty('--share', String(Math.sqrt((input.rowsOut ?? 0) / mostRows)));
    const edge = element('div', 'edge', band, element('div', 'count', countOf(input)), beside);
    beside = position === 0 ? edge : element('div', 'branch', drawChain(input, mostRows), edge);
  }
  return beside;
}

function drawStep(step: Step): HTMLElement {
  return element(
    'div',
    `step ${step.mark ?? ''}`,
    step.mark && drawMark(step.mark),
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

function drawMark(mark: Mark): HTMLElement {
  return element('span', `mark ${mark}`, mark);
}

function stepsOf(root: Step): Step[] {
  const steps = [root];
  // The loop also visits what is appended while it runs.
  for (const step of steps) for (const input of step.inputs) steps.push(input);
  return steps;
}
