import { showValue } from '../../planner/show-value.js';
import type { BatchRequest, ExternalSource } from '../feeds/external-source.js';
import { RowDecoder } from './decode.js';
import type { Session } from './session.js';
import type { SqlStatement, Statement } from './statement.js';
import { clausesOf, type Relation } from './steps/relation.js';
import type { Table } from './table.js';

const SHOWN_PARAMETERS = 10;

/** The rows of a translated plan, as a source for the steps that run in memory. */
export class ResultSource implements ExternalSource {
  readonly label: string;
  readonly statement: SqlStatement;
  private readonly decoder: RowDecoder;

  constructor(
    private readonly session: Session,
    private readonly tables: readonly Table[],
    rows: Relation,
    statement: Statement,
  ) {
    this.decoder = new RowDecoder(rows.row, statement);
    this.statement = statement.finish(this.decoder.cells, clausesOf(rows, statement, true));
    this.label = statement.dialect.name;
  }

  /** The SQL, and its first parameters as a comment. */
  get text(): string {
    const { sql, parameters } = this.statement;
    const shown = parameters.slice(0, SHOWN_PARAMETERS).map((value, index) => `$${index + 1} = ${showValue(value)}`);
    if (parameters.length > SHOWN_PARAMETERS) shown.push('…');
    return shown.length === 0 ? sql : `${sql}\n-- ${shown.join(', ')}`;
  }

  async *batches({ signal }: BatchRequest): AsyncIterable<readonly unknown[]> {
    const read = this.decoder.reader(await this.session.checkedTypes(this.tables, signal));
    for await (const page of this.session.run(this.statement, signal)) {
      const rows: unknown[] = [];
      try {
        for (const cells of page) rows.push(read(cells));
      } catch (error) {
        yield rows;
        throw error;
      }
      yield rows;
    }
  }
}
