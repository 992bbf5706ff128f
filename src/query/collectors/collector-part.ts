import type { CollectorName, SpecOf } from '../../../planner/plan/collector-spec.js';
import { type CollectorKind, provideCollector } from '../../backends/catalog/provide.js';
import { type Describe, Part } from '../part.js';

/** Makes a collector as users hold it, and provides the code that runs it. */
export function collectorPart<Name extends CollectorName>(
  kind: CollectorKind<Name>,
  describe: Describe<SpecOf<NoInfer<Name>>>,
): Part<'collector'> {
  provideCollector(kind);
  return new Part('collector', describe);
}
