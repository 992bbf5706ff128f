import type { Args } from '../expr/param.js';
import type { PlanNode } from '../plan/node.js';
import { foldPlan } from '../plan/walk.js';
import { feederOf, type PlanTree, stepOf } from './report.js';
import { showCount } from './show-list.js';
import { abridge, treeLines } from './tree-lines.js';

/**
 * The plan that ran, with what each step did. `toString()` gives a table of a step and all that feeds it.
 * @example console.log(String(from(flights).where('delay', '>', 15).analyze()))
 */
export interface Analysis extends PlanTree {
  readonly inputs: readonly Analysis[];
  /** False for a step that the run never started. Its figures are then 0. */
  readonly ran: boolean;
  /** The rows that its inputs gave. For a source, the rows that it gave. */
  readonly rowsIn: number;
  /** The rows that it passed on. */
  readonly rowsOut: number;
  /** The time that it took, in milliseconds. */
  readonly ms: number;
  toString(): string;
}

/** What a run recorded for one node. */
export interface Measure {
  readonly rowsOut: number;
  readonly ms: number;
}

const HEADINGS = ['rows in', 'rows out', 'ms'];

/** Puts a run's measures on its plan. A node that has none never ran. */
export function reportAnalysis(plan: PlanNode, args: Args, measures: ReadonlyMap<PlanNode, Measure>): Analysis {
  const [root] = foldPlan<[data: Analysis, drawing: PlanTree]>(plan, (node, below) => {
    const inputs = below.map(([data]) => data);
    const measure = measures.get(node);
    const { rowsOut = 0, ms = 0 } = measure ?? {};
    const rowsIn = inputs.length === 0 ? rowsOut : inputs.reduce((rows, input) => rows + input.rowsOut, 0);
    const step = { ...stepOf(node, args), ran: measure !== undefined, rowsIn, rowsOut, ms, inputs };
    // The steps that feed workers are not measured, but a table without them would show another query.
    const feeder = feederOf(node, args);
    const drawing = { ...step, inputs: feeder ? [feeder] : below.map(([, drawn]) => drawn) };
    // Not enumerable, so that the tree stays plain data to `structuredClone` and to a test's equality.
    return [Object.defineProperty(step, 'toString', { value: () => renderAnalysis(drawing) }), drawing];
  });
  return root;
}

/** The figures stand on the left, where a long callback cannot push them out of line. */
function renderAnalysis(root: PlanTree): string {
  const lines = abridge(treeLines(root)).map(({ text, step }) => ({ text, cells: step ? cellsOf(step) : [] }));
  const table = [{ text: 'step', cells: HEADINGS }, ...lines];
  const widths = HEADINGS.map((_, column) => {
    return table.reduce((width, { cells }) => Math.max(width, cells[column]?.length ?? 0), 0);
  });
  return table
    .map(({ text, cells }) =>
      [...widths.map((width, column) => (cells[column] ?? '').padStart(width)), text].join('  '),
    )
    .join('\n');
}

/** The steps of a plan that ran elsewhere have no figures, so the rows that went into it are not known. */
function cellsOf(step: PlanTree | Analysis): string[] {
  if (!('ran' in step)) return [];
  if (!step.ran) return ['-', '-', '-'];
  const isFedUnseen = step.remote !== undefined || step.inputs.some((input) => !('ran' in input));
  return [isFedUnseen ? '' : showCount(step.rowsIn), showCount(step.rowsOut), step.ms.toFixed(2)];
}
