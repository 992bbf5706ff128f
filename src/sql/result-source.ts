import type { Args } from '../../planner/expr/param.js';
import { showValue } from '../../planner/show-value.js';
import type { BatchRequest, ExternalSource } from '../feeds/external-source.js';
import type { Session } from './session.js';
import type { SqlStatement } from './statement.js';
import type { CountedRow } from './steps/page.js';
import type { Region } from './translation.js';
import type { Prepared } from './translation-cache.js';

const SHOWN_PARAMETERS = 10;

/** The rows of a translated plan, as a source for the steps that run in memory. */
export class ResultSource implements ExternalSource {
  readonly label: string;

  constructor(
    readonly session: Session,
    private readonly prepared: Prepared,
    private readonly prepareAgain: () => Prepared,
    private readonly args: Args,
  ) {
    this.label = session.dialect.name;
  }

  get region(): Region {
    return this.prepared.translation.region;
  }

  /** The statement, without the check of the stored types that a run adds. */
  get statement(): SqlStatement {
    return this.prepared.translation.finished.shown(this.prepared.parameters);
  }

  /** The SQL, and its first parameters as a comment. */
  get text(): string {
    const { sql, parameters } = this.statement;
    const shown = parameters.slice(0, SHOWN_PARAMETERS).map((value, index) => `$${index + 1} = ${showValue(value)}`);
    if (parameters.length > SHOWN_PARAMETERS) shown.push('…');
    return shown.length === 0 ? sql : `${sql}\n-- ${shown.join(', ')}`;
  }

  async *batches({ signal }: BatchRequest): AsyncIterable<readonly unknown[]> {
    const { session } = this;
    let { prepared } = this;
    const { tables, hasTypes } = prepared.translation;
    if (!hasTypes) {
      await session.learnTypes(tables, signal);
      prepared = (session.dialect.stored && this.withLatestTypes()) ?? prepared;
    }

    let hasGivenRows = false;
    try {
      for await (const rows of this.run(prepared, signal)) {
        hasGivenRows = true;
        yield rows;
      }
    } catch (error) {
      const isOutdated = !hasGivenRows && (await session.haveTypesChanged(prepared.translation.types, error, signal));
      const renewed = isOutdated && this.withLatestTypes();
      if (!renewed) throw error;
      yield* this.run(renewed, signal);
    }
  }

  /** The run's values are those that it started with. If they have changed since, it cannot be translated again. */
  private withLatestTypes(): Prepared | undefined {
    const { translation, parameters } = this.prepared;
    return translation.stillGives(parameters, this.args) ? this.prepareAgain() : undefined;
  }

  private async *run({ translation, parameters }: Prepared, signal: AbortSignal): AsyncIterable<readonly unknown[]> {
    const read = translation.reader();
    for await (const page of this.session.run(translation.finished.sent(parameters), signal)) {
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

/** The result of `countedRows` as a source whose one row is the page. */
export class PageSource extends ResultSource {
  override async *batches(request: BatchRequest): AsyncIterable<readonly unknown[]> {
    const page = { rows: [] as unknown[], total: 0 };
    for await (const batch of super.batches(request)) {
      for (const { total, item } of batch as readonly CountedRow[]) {
        page.total = total;
        if (item !== undefined) page.rows.push(item.row);
      }
    }
    yield [page];
  }
}
