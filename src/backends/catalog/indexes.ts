import { joinByIndex } from '../../../planner/rules/join-by-index.js';
import { provideRule } from '../../../planner/rules/provided.js';
import { useIndex } from '../../../planner/rules/use-index.js';
import { readCapture } from '../../closures/read-capture.js';
import { findsFew, lookUp } from '../../operators/indexes/look-up.js';
import { Prober } from '../../operators/indexes/prober.js';
import { probingJoin } from '../../operators/indexes/probing-join.js';
import { indexReaders } from '../../operators/indexes/provided.js';

export function provideIndexes(): void {
  provideRule(useIndex({ readCapture, findsFew }));
  provideRule(joinByIndex);
  Object.assign(indexReaders, { lookUp, Prober, probingJoin });
}
