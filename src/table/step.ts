import { provideSources } from '../backends/catalog/sources.js';
import { provideStores } from '../backends/catalog/stores.js';
import { createStep, type Step } from '../backends/step.js';
import type { Store } from '../columns/column.js';
import { shapeOfStore } from '../columns/shape.js';
import { storeOf } from '../columns/store-of.js';
import { FIRST_PARAM } from '../query/params.js';

/** The step that a query on a table starts with. */
export function storeStep(table: object): Step {
  provideSources();
  provideStores();
  const shape = shapeOfStore(storeOf(table) as Store);
  const node = { op: 'source', step: 'from', kind: 'store', source: FIRST_PARAM, shape } as const;
  return createStep(node, [table], [], `store ${JSON.stringify(shape)}`);
}
