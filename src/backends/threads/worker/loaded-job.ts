import type { Param } from '../../../../planner/expr/param.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { hasStableRows } from '../../../../planner/plan/subtree-facts.js';
import { programOf } from '../../prepare/engine-programs.js';
import type { Program } from '../../program.js';
import type { InputPart, Job } from '../transfer/messages.js';
import { restoreBareObjects } from '../transfer/prepare.js';
import { unpackValue } from './unpack-value.js';

/** Where a task's own values go in its arguments. */
export type Slots = Readonly<Record<'sink' | 'source' | 'first' | 'stride' | 'start' | 'end', Param>>;

/** A job as one worker holds it: its values rebuilt, and its steps linked into a plan for the ordinary backends. */
export class LoadedJob {
  readonly slots: Slots;
  /** Whether a row stays as it is until the task has ended. A `flatMap` may reuse one object. */
  readonly hasStableRows: boolean;
  private readonly rightSides: (PlanNode | undefined)[];
  private readonly programs = new Map<InputPart['kind'], Program>();

  static async from(job: Job): Promise<LoadedJob> {
    restoreBareObjects(job);
    const args: unknown[] = [];
    for (const [{ param }, packed] of job.values) {
      // Values keep the positions that they have in the caller's arguments.
      while (args.length < param) args.push(undefined);
      args[param] = (await unpackValue(packed)).value;
    }
    return new LoadedJob(job, args);
  }

  private constructor(
    readonly job: Job,
    readonly args: unknown[],
  ) {
    const add = (value?: unknown): Param => ({ param: args.push(value) - 1 });
    this.rightSides = job.steps.map(({ rightRows }) => rightRows && sourceNode('array', add(rightRows)));
    this.slots = { sink: add(), source: add(), first: add(), stride: add(), start: add(), end: add() };
    this.hasStableRows = hasStableRows(this.stepsOn('rows'));
  }

  /** The program that hands each row that the steps make of such a part to the sink. */
  programFor(kind: InputPart['kind']): Program {
    const program = this.programs.get(kind) ?? programOf(this.intoSink(this.stepsOn(kind)));
    this.programs.set(kind, program);
    return program;
  }

  /** If the steps end in a top-k, a program that computes its keys for each row, but compares none. */
  programWithoutComparing(kind: InputPart['kind']): Program | undefined {
    const last = this.stepsOn(kind);
    if (last.op !== 'topK') return undefined;
    const parts = last.keys.map(({ by }, at) => ({
      name: `key${at}`,
      value: { name: 'countValues', of: by } as const,
    }));
    return programOf({ op: 'collect', step: last.step, collector: { name: 'combine', parts }, inputs: last.inputs });
  }

  private stepsOn(kind: InputPart['kind']): PlanNode {
    let plan = this.sourceOf(kind);
    for (const [position, { node }] of this.job.steps.entries()) {
      const right = this.rightSides[position];
      plan = { ...node, inputs: right === undefined ? [plan] : [plan, right] } as PlanNode;
    }
    return plan;
  }

  private sourceOf(kind: InputPart['kind']): PlanNode {
    const { source, first, stride, start, end } = this.slots;
    if (kind === 'range') {
      return { op: 'range', step: 'range', start: first, end, stride, count: end, bounds: { start }, inputs: [] };
    }
    if (kind === 'table') {
      return { op: 'source', step: 'parallel', kind: 'store', source, shape: this.job.table?.shape, inputs: [] };
    }
    return sourceNode(kind === 'rows' ? 'array' : 'external', source);
  }

  /** A sink, unlike `toArray`, keeps the rows that come before an error. */
  private intoSink(plan: PlanNode): PlanNode {
    if (plan.op === 'collect') return plan;
    // It is a filter, since a peek is taken to change rows, and the compiler would then make every row of a table.
    const callback = { source: 'function () { [native code] }', fn: this.slots.sink, vouched: 'pure' } as const;
    const sunk: PlanNode = { op: 'filter', step: 'parallel', predicate: { kind: 'call', callback }, inputs: [plan] };
    return { op: 'collect', step: 'parallel', collector: { name: 'count' }, inputs: [sunk] };
  }
}

function sourceNode(kind: 'array' | 'external', source: Param): PlanNode {
  return { op: 'source', step: 'parallel', kind, source, inputs: [] };
}
