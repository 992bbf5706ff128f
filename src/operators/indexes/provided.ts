import type { lookUp } from './look-up.js';
import type { Prober } from './prober.js';
import type { probingJoin } from './probing-join.js';

/** The code that reads indexes. Building an index fills this in, so that bundles without tables leave that code out. */
export const indexReaders = {} as { lookUp: typeof lookUp; Prober: typeof Prober; probingJoin: typeof probingJoin };
