import type { BatchRequest, ExternalSource } from '../feeds/external-source.js';
import { RowDecoder } from './decode.js';
import type { Session } from './session.js';
import type { SqlStatement, Statement } from './statement.js';
import { clausesOf, type Relation } from './steps/relation.js';
import { selectLines } from './subquery.js';
import type { Table } from './table.js';

/** The rows of a translated plan, as a source for the steps that run in memory. */
export class ResultSource implements ExternalSource {
  readonly label: string;
  readonly text: string;
  readonly statement: SqlStatement;
  private readonly decoder: RowDecoder;

  constructor(
    private readonly session: Session,
    private readonly tables: readonly Table[],
    rows: Relation,
    statement: Statement,
  ) {
    this.decoder = new RowDecoder(rows.row, statement);
    this.statement = statement.finish([...selectLines(this.decoder.cells, '1'), ...clausesOf(rows, statement, true)]);
    this.label = statement.dialect.name;
    this.text = this.statement.sql;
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
