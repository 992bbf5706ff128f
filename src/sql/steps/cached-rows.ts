import { type Cache, runningNodes } from '../../../planner/plan/caches.js';
import { asStep, Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import { type Relation, selectFrom, through } from './relation.js';

/** The caches of one statement. Each is a subquery that all its uses read. */
export class CachedRows {
  private readonly byId = new Map<number | undefined, Relation>();

  constructor(private readonly statement: Statement) {}

  has(id: number | undefined): boolean {
    return this.byId.has(id);
  }

  /** The rows of one use. Only the first needs an `input`. A plan as written has no ids, and is only being checked. */
  use(cache: Cache, input: Relation | undefined): Relation | undefined {
    const { id } = cache;
    if (id === undefined) return input;
    const { statement } = this;
    if (this.has(id) && statement.dialect.materializes === false) {
      asStep(cache.step, statement.dialect.name, () => refuseRandomRows(cache));
    }
    const rows = this.byId.get(id) ?? (input && through(selectFrom(input, statement), input));
    if (rows === undefined) return undefined;
    this.byId.set(id, rows);
    // A subquery is read under its name, so two uses in one SELECT each need one of their own.
    const own = selectFrom(rows, statement);
    statement.keepApart(own);
    return through(own, rows);
  }
}

/** An engine that computes a subquery for each use would give each use other rows. */
function refuseRandomRows(cache: Cache): void {
  if (runningNodes(cache).some((node) => node.op === 'sample' && node.seed === undefined)) {
    throw new Refusal('each use would draw its own sample', 'Sort by a unique key and give sample() a seed');
  }
}
