import { type Args, argument, type Param } from '../../planner/expr/param.js';
import type { CollectorSpec } from '../../planner/plan/collector-spec.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import type { Engine } from '../backends/engine.js';
import { equals } from '../values/equality.js';
import { type Cells, RowDecoder } from './decode.js';
import type { ParameterValue } from './dialects/parameters.js';
import type { Finished } from './finished.js';
import { asStep } from './refusal.js';
import type { Session } from './session.js';
import { Statement } from './statement.js';
import { countedRows } from './steps/page.js';
import { withPagesFirst } from './steps/page-first.js';
import { clausesOf, type Relation } from './steps/relation.js';
import { ONLY_ROW, translateTerminal } from './steps/terminal.js';
import { type TableReader, translateRows } from './steps/translate.js';
import type { TableTypes } from './stored.js';
import type { DatabaseTable } from './table.js';
import type { Output } from './tree/sql.js';
import type { Value } from './values/value.js';

/** A plan to translate. With `columns`, only those fields of its rows are read afterwards. */
export interface Region {
  readonly plan: PlanNode;
  readonly columns?: readonly string[] | undefined;
  /** What to select for a row that goes to a file, and is not read here. */
  readonly cells?: (row: Value, statement: Statement) => Output[];
}

interface TableUse {
  readonly source: Param;
  readonly table: DatabaseTable;
  readonly types: TableTypes | undefined;
}

/** The statement for a plan, with all that reads its result. It serves every run whose values give the same SQL. */
export class Translation {
  readonly tables: readonly DatabaseTable[];
  readonly finished: Finished;
  /** What makes the terminal's result of the rows. */
  readonly collector: CollectorSpec | undefined;
  private readonly decoder: RowDecoder;
  private read: ((cells: Cells) => unknown) | undefined;
  private readonly uses: readonly TableUse[];
  private readonly statement: Statement;

  /** The general form suits any stored types. The plain form uses those that the session knows. */
  constructor(
    engine: Engine,
    private readonly session: Session,
    readonly region: Region,
    args: Args,
    private readonly form: 'general' | 'plain',
  ) {
    const { plan, columns } = region;
    this.uses = postOrder(plan).flatMap((node) => {
      if (node.op !== 'source' || node.kind !== 'table') return [];
      const table = argument<DatabaseTable>(node.source, args);
      return [{ source: node.source, table, types: table.engine === engine ? this.typesOf(table) : undefined }];
    });
    this.tables = [...new Set(this.uses.map(({ table }) => table))];
    const names = this.tables.flatMap((table) => table.name ?? table.mentions ?? []);
    const statement = new Statement(session.dialect, args, names);
    const tableOf: TableReader = (source) => {
      const use = this.uses.find((each) => each.source === source);
      return use?.table.engine === engine ? use : undefined;
    };

    const terminal = plan.op === 'collect' ? plan.collector : undefined;
    const below = plan.op === 'collect' ? plan.inputs[0] : plan;
    const rows = terminal?.name === 'page' ? countedRows(below, terminal) : below;
    const input = translateRows(withPagesFirst(rows), tableOf, statement);
    [this.decoder, this.finished, this.collector] = asStep(plan.step, session.dialect.name, () => {
      let result = { rows: withOnly(columns, input), collector: undefined as CollectorSpec | undefined };
      if (terminal?.name === 'page') result = { rows: input, collector: ONLY_ROW };
      else if (terminal !== undefined) result = translateTerminal(terminal, input, statement);
      const decoder = new RowDecoder(result.rows.row, statement);
      const cells = region.cells?.(result.rows.row, statement) ?? decoder.cells;
      const finished = statement.finish(cells, clausesOf(result.rows, statement, true));
      return [decoder, finished, result.collector] as const;
    });
    statement.inputs.release();
    this.statement = statement;
  }

  /** The parameters for the run that it was made for. */
  get parameters(): readonly ParameterValue[] {
    return this.statement.inputs.parameters;
  }

  get isReusable(): boolean {
    return this.statement.inputs.isReusable;
  }

  /** Whether it was made with the stored types of all its tables. */
  get hasTypes(): boolean {
    return this.uses.every(({ types }) => types !== undefined);
  }

  /** The stored types that it rests on. */
  get types(): Map<DatabaseTable, TableTypes> {
    return new Map(this.uses.flatMap(({ table, types }) => (types === undefined ? [] : [[table, types] as const])));
  }

  /** Gives the function that reads one row. The session must have learnt the tables' types. */
  reader(): (cells: Cells) => unknown {
    if (this.read !== undefined) return this.read;
    const names = this.uses.flatMap(({ table, types = this.session.knownTypes(table) }) =>
      table.columns.map((column, index) => [column, types?.names[index] ?? ''] as const),
    );
    const read = this.decoder.reader(new Map(names));
    if (this.hasTypes) this.read = read;
    return read;
  }

  /** Whether a run reads the same tables, and the session knows the same of them. */
  hasTablesOf(args: Args): boolean {
    return this.uses.every(({ source, table, types }) => {
      const other = argument<DatabaseTable>(source, args);
      return (other === table || this.isDeclaredAlike(table, other)) && this.typesOf(other) === types;
    });
  }

  hasFixedValuesOf(args: Args): boolean {
    return this.statement.inputs.hasFixedValuesOf(args);
  }

  parametersFor(args: Args): readonly ParameterValue[] | undefined {
    return this.statement.inputs.parametersFor(args);
  }

  /** Whether a run's values are still those that gave these parameters. */
  stillGives(parameters: readonly ParameterValue[], args: Args): boolean {
    const now = this.statement.inputs.parametersFor(args, true);
    return now?.every((value, id) => Object.is(value, parameters[id])) ?? false;
  }

  private isDeclaredAlike(table: DatabaseTable, other: DatabaseTable): boolean {
    if (other.engine !== table.engine || other.label !== table.label) return false;
    if (this.session.keyOf(other) !== this.session.keyOf(table)) return false;
    return equals(table.columns, other.columns);
  }

  private typesOf(table: DatabaseTable): TableTypes | undefined {
    return this.form === 'plain' ? this.session.knownTypes(table) : undefined;
  }
}

/** Leaves out the fields that the steps after `local()` do not read. */
function withOnly(columns: readonly string[] | undefined, rows: Relation): Relation {
  const { row } = rows;
  if (columns === undefined || row.type !== 'object') return rows;
  return { ...rows, row: { ...row, fields: new Map([...row.fields].filter(([name]) => columns.includes(name))) } };
}
