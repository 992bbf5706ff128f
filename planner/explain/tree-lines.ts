import { showLabel } from './describe.js';
import type { PlanTree } from './report.js';
import { showCount } from './show-list.js';

/** One line of a drawn plan. */
export interface TreeLine {
  readonly text: string;
  /** The step that the line shows, if it shows one. */
  readonly step?: PlanTree;
}

/** What is written before a line. */
interface Margin {
  readonly first: string;
  readonly rest: string;
}

type Task = TreeLine | { readonly chain: PlanTree; readonly margin: Margin };

/** Inputs nested deeper than this indent no further, or the output would grow with the square of the depth. */
const MAX_MARGIN = 40;
const HEAD_LINES = 80;
const TAIL_LINES = 20;

/**
 * Draws a plan. A chain of steps reads from top to bottom in running order, and a step's other inputs hang under it.
 */
export function treeLines(root: PlanTree): TreeLine[] {
  const lines: TreeLine[] = [];
  const pending: Task[] = [{ chain: root, margin: { first: '', rest: '' } }];
  for (let task = pending.pop(); task; task = pending.pop()) {
    if ('text' in task) {
      lines.push(task);
      continue;
    }
    // The stack gives tasks back in reverse, so going from the chain's last step to its source draws it forwards.
    for (let step: PlanTree | undefined = task.chain; step; step = step.inputs[0]) {
      for (const part of tasksOf(step, task.margin).reverse()) pending.push(part);
    }
  }
  return lines;
}

/** Leaves out the middle of a drawing that is too long to read. Text for a database is never cut. */
export function abridge(lines: readonly TreeLine[]): readonly TreeLine[] {
  const steps = lines.filter(({ step }) => step).length;
  if (steps <= HEAD_LINES + TAIL_LINES + 1) return lines;

  let seen = 0;
  return lines.flatMap((line) => {
    if (line.step) seen++;
    if (seen <= HEAD_LINES || seen > steps - TAIL_LINES || !line.step) return [line];
    return seen === HEAD_LINES + 1 ? [{ text: `… ${showCount(steps - HEAD_LINES - TAIL_LINES)} more steps` }] : [];
  });
}

function tasksOf(step: PlanTree, margin: Margin): Task[] {
  const { rest } = margin;
  const first = step.inputs.length === 0 ? margin.first : rest;

  if (step.text !== undefined || step.remote !== undefined) {
    const inside = `${rest}│  `;
    return [
      { text: `${first}╭─ ${showLabel(step)}`, step },
      ...(step.text?.split(/\r?\n/) ?? []).map((line) => ({ text: inside + line })),
      ...(step.remote ? [{ chain: step.remote, margin: { first: inside, rest: inside } }] : []),
      { text: `${rest}╰─ the rest runs here` },
    ];
  }

  const others = step.inputs.slice(1);
  const indent = rest.length > MAX_MARGIN ? `${rest.slice(0, MAX_MARGIN - 1)}…` : rest;
  return [
    { text: first + showLabel(step), step },
    ...others.map((chain, position) => {
      const [branch, trunk] = position === others.length - 1 ? ['└─', '  '] : ['├─', '│ '];
      return { chain, margin: { first: `${indent}  ${branch} `, rest: `${indent}  ${trunk} ` } };
    }),
  ];
}
