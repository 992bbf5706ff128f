import type { Contestant } from './cases.js';
import { arquero } from './contestants/arquero.js';
import { arrayMethods } from './contestants/array-methods.js';
import { handWritten } from './contestants/hand-written.js';
import { iteratorHelpers } from './contestants/iterator-helpers.js';
import { ix } from './contestants/ix.js';
import { lazy } from './contestants/lazy.js';
import { linq } from './contestants/linq.js';
import { lodash } from './contestants/lodash.js';
import { quern } from './contestants/quern.js';
import { remeda } from './contestants/remeda.js';

export const PEERS: Record<string, Contestant> = {
  'array methods': arrayMethods,
  Remeda: remeda,
  lodash,
  'Lazy.js': lazy,
  linq,
  IxJS: ix,
  Arquero: arquero,
  ...(Object.keys(iteratorHelpers).length > 0 && { 'iterator helpers': iteratorHelpers }),
};

/** Only Quern has two ways to write the costly map. */
function withBothCostlyMaps(contestant: Contestant): Contestant {
  return { costlyMapUnvouched: contestant.costlyMapFilter, ...contestant };
}

export const CONTESTANTS: Record<string, Contestant> = Object.fromEntries(
  Object.entries({ loop: handWritten, Quern: quern, ...PEERS }).map(([who, cases]) => [who, withBothCostlyMaps(cases)]),
);
