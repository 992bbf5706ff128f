import type { lookUp } from './look-up.js';
import type { Prober } from './prober.js';
import type { probingJoin } from './probing-join.js';

/** What reads indexes. The first table that has one provides it, so other bundles do without. */
export const indexReaders = {} as { lookUp: typeof lookUp; Prober: typeof Prober; probingJoin: typeof probingJoin };
