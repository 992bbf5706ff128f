import { standardAt } from '../../../../planner/standard-library.js';
import { loadImported } from '../transfer/load-imported.js';
import type { PackedValue } from '../transfer/messages.js';
import { rebuild } from './rebuild.js';

/**
 * This thread's own copy of a value. It is boxed, since data may have a field called `then`.
 */
export async function unpackValue(packed: PackedValue): Promise<{ readonly value: unknown }> {
  switch (packed.kind) {
    case 'data':
      return packed;
    case 'function':
      return { value: rebuild(packed.code) };
    case 'standard':
      return { value: standardAt(packed.path) };
    case 'imported':
      return { value: await loadImported(packed.url, packed.name) };
    case 'collator':
      return { value: new Intl.Collator(packed.options.locale, packed.options as Intl.CollatorOptions) };
  }
}
