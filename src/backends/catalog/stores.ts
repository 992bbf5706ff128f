import { type Args, argument } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { type RowMaker, rowMakerOf } from '../../columns/row-maker.js';
import { END, Feed } from '../../feeds/feed.js';
import { endOf, startOf } from '../../operators/slices.js';
import { sourceOpeners } from '../../operators/sources.js';
import { sourceLoops } from '../compile/loops.js';
import { loopOverStore, storeIn } from '../compile/stored-rows.js';

export function provideStores(): void {
  sourceOpeners.store = openStore;
  sourceLoops.store = loopOverStore;
}

function openStore({ source, bounds }: NodeOf<'source'>, args: Args): Feed {
  const store = storeIn(argument(source, args));
  return new StoreFeed(rowMakerOf(store), startOf(bounds, args), Math.min(endOf(bounds, args), store.length));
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
