import { type Args, argument } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { narrowedStore } from '../../columns/narrowed-store.js';
import { type RowMaker, rowMakerOf } from '../../columns/row-maker.js';
import { END, Feed } from '../../feeds/feed.js';
import { MappedFeed } from '../../feeds/sync-feeds.js';
import { indexReaders } from '../../operators/indexes/provided.js';
import { endOfBounds, startOfBounds } from '../../operators/slices.js';
import { sourceOpeners } from '../../operators/sources.js';
import { sourceLoops } from '../compile/loops.js';
import { loopOverStore, storeIn } from '../compile/stored-rows.js';

export function provideStores(): void {
  sourceOpeners.store = openStore;
  sourceLoops.store = loopOverStore;
}

function openStore({ source, bounds, columns, lookup }: NodeOf<'source'>, args: Args): Feed {
  const store = storeIn(argument(source, args));
  const positions = lookup && indexReaders.lookUp(store, lookup, args);
  // An index finds few rows, and may be asked once for each key of a join. That would not repay narrowing.
  if (positions !== undefined) return new MappedFeed(positions, rowMakerOf(store));
  const rowAt = rowMakerOf(narrowedStore(store, columns));
  return new StoreFeed(rowAt, startOfBounds(bounds, args), Math.min(endOfBounds(bounds, args), store.length));
}

class StoreFeed extends Feed {
  constructor(
    private readonly rowAt: RowMaker,
    private position: number,
    private readonly end: number,
  ) {
    super();
  }

  next(): unknown {
    return this.position < this.end ? this.rowAt(this.position++) : END;
  }
}
