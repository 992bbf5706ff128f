import { type Args, argument } from '../../planner/expr/param.js';
import type { CollectorSpec } from '../../planner/plan/collector-spec.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import { type Engine, externalNode } from '../backends/engine.js';
import { refuseChangingCaptures } from '../backends/planning/changing-captures.js';
import type { Settings } from '../backends/settings.js';
import { asStep } from './refusal.js';
import { ResultSource } from './result-source.js';
import type { Session } from './session.js';
import { Statement } from './statement.js';
import { countedRows, PageSource } from './steps/page.js';
import type { Relation } from './steps/relation.js';
import { ONLY_ROW, translateTerminal } from './steps/terminal.js';
import { translateRows } from './steps/translate.js';
import type { Table } from './table.js';

/** Runs the part of a plan before `local()` as one SQL statement. */
export class SqlEngine implements Engine {
  constructor(private readonly session: Session) {}

  check(written: PlanNode, args: Args, query: PlanNode): void {
    this.translate(written, args);
    refuseChangingCaptures(postOrder(written), query, args, 'NOT_TRANSLATABLE');
  }

  split(optimized: PlanNode, args: unknown[], _settings: Settings, columns?: readonly string[]): PlanNode {
    const { source, collector } = this.translate(optimized, args, columns);
    const rows = externalNode('sql', source, args);
    return collector === undefined ? rows : { op: 'collect', step: optimized.step, collector, inputs: [rows] };
  }

  private translate(
    plan: PlanNode,
    args: Args,
    columns?: readonly string[],
  ): { source: ResultSource; collector?: CollectorSpec } {
    const { dialect } = this.session;
    const tables = tablesOf(plan, args);
    const names = tables.flatMap((table) => table.name ?? []);
    const statement = new Statement(dialect, args, names);
    if (plan.op === 'collect' && plan.collector.name === 'page') {
      const rows = translateRows(countedRows(plan.inputs[0], plan.collector), this, statement);
      const source = asStep(plan.step, dialect.name, () => new PageSource(this.session, tables, rows, statement));
      return { source, collector: ONLY_ROW };
    }
    const input = translateRows(plan.op === 'collect' ? plan.inputs[0] : plan, this, statement);
    return asStep(plan.step, dialect.name, () => {
      const terminal = plan.op === 'collect' ? translateTerminal(plan.collector, input, statement) : undefined;
      const source = new ResultSource(this.session, tables, terminal?.rows ?? withOnly(columns, input), statement);
      return { source, collector: terminal?.collector };
    });
  }
}

/** Leaves out the fields that the steps after `local()` do not read. */
function withOnly(columns: readonly string[] | undefined, rows: Relation): Relation {
  const { row } = rows;
  if (columns === undefined || row.type !== 'object') return rows;
  return { ...rows, row: { ...row, fields: new Map([...row.fields].filter(([name]) => columns.includes(name))) } };
}

function tablesOf(plan: PlanNode, args: Args): Table[] {
  const tables = postOrder(plan).flatMap((node) =>
    node.op === 'source' && node.kind === 'table' ? [argument<Table>(node.source, args)] : [],
  );
  return [...new Set(tables)];
}
