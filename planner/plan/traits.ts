import type { Op } from './node.js';

/** What holds for an operation whatever its arguments. Backends ask these in place of keeping lists of their own. */
export interface Traits {
  /**
   * How it pulls its first input: `as pulled`, no further than its own rows need; `all` of it, before it gives a row;
   * or `some`, since it may stop by itself.
   */
  readonly pulls: 'as pulled' | 'all' | 'some';
  /**
   * How it can run on consecutive parts of that input.
   * - `apart`: the parts' results, joined, are its result.
   * - `again`: the same, once it has run on them once more.
   * - `merged`: its collectors' states are merged.
   */
  readonly onParts: 'apart' | 'again' | 'merged' | 'no';
  /** It is there to call the user's code, in order and on this thread. */
  readonly isForEffects: boolean;
}

const ROW_BY_ROW: Traits = { pulls: 'as pulled', onParts: 'apart', isForEffects: false };
const IN_ORDER: Traits = { pulls: 'as pulled', onParts: 'no', isForEffects: false };
const STOPPING: Traits = { pulls: 'some', onParts: 'no', isForEffects: false };
const DRAINING: Traits = { pulls: 'all', onParts: 'no', isForEffects: false };
const FOLDING: Traits = { ...DRAINING, onParts: 'merged' };
const FOR_EFFECTS: Traits = { pulls: 'as pulled', onParts: 'no', isForEffects: true };

export const TRAITS: Readonly<Record<Op, Traits>> = {
  source: IN_ORDER,
  range: IN_ORDER,
  filter: ROW_BY_ROW,
  recheck: ROW_BY_ROW,
  map: ROW_BY_ROW,
  flatMap: ROW_BY_ROW,
  peek: FOR_EFFECTS,
  indexed: IN_ORDER,
  tally: IN_ORDER,
  slice: { ...STOPPING, onParts: 'again' },
  takeWhile: STOPPING,
  dropWhile: IN_ORDER,
  sort: DRAINING,
  topK: { ...DRAINING, onParts: 'again' },
  topOfEach: { ...DRAINING, onParts: 'again' },
  reversed: DRAINING,
  sample: DRAINING,
  distinct: { ...IN_ORDER, onParts: 'again' },
  concat: IN_ORDER,
  intersect: IN_ORDER,
  except: IN_ORDER,
  chunk: IN_ORDER,
  sliding: IN_ORDER,
  scan: IN_ORDER,
  zip: STOPPING,
  gather: STOPPING,
  select: ROW_BY_ROW,
  omit: ROW_BY_ROW,
  rename: ROW_BY_ROW,
  extend: ROW_BY_ROW,
  unpivot: ROW_BY_ROW,
  lift: ROW_BY_ROW,
  join: ROW_BY_ROW,
  hashCrossJoin: ROW_BY_ROW,
  keyFilter: IN_ORDER,
  asOfJoin: ROW_BY_ROW,
  aggregate: FOLDING,
  rollup: FOLDING,
  window: DRAINING,
  mapAsync: FOR_EFFECTS,
  cache: STOPPING,
  share: IN_ORDER,
  parallel: IN_ORDER,
  local: IN_ORDER,
  collect: FOLDING,
  size: DRAINING,
};
