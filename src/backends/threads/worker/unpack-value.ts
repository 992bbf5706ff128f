import { BoundedCache } from '../../../../planner/bounded-cache.js';
import { showSource } from '../../../../planner/explain/show-source.js';
import { standardAt } from '../../../../planner/standard-library.js';
import { QuernError } from '../../../errors.js';
import { createFunction } from '../../compile/create-function.js';
import { loadImported } from '../transfer/load-imported.js';
import type { PackedValue } from '../transfer/messages.js';

/** A function that is made once stays optimized from one run to the next. */
const rebuilt = new BoundedCache<string, unknown>(1_000_000, (text) => text.length + 500);

/**
 * This thread's own copy of a value. It is boxed, since data may have a field called `then`.
 * @example (await unpackValue({ kind: 'source', text: '(n) => n + 1' })).value(1) // 2
 */
export async function unpackValue(packed: PackedValue): Promise<{ readonly value: unknown }> {
  switch (packed.kind) {
    case 'data':
      return packed;
    case 'source':
      return { value: rebuilt.getOrCreate(packed.text, (text) => rebuild(text, packed.toolNames)) };
    case 'standard':
      return { value: standardAt(packed.path) };
    case 'imported':
      return { value: await loadImported(packed.url, packed.name) };
    case 'collator':
      return { value: new Intl.Collator(packed.options.locale, packed.options as Intl.CollatorOptions) };
  }
}

function rebuild(text: string, helpers: readonly string[]): unknown {
  const make = compileCallback(helpers, text);
  if (make !== undefined) return make(...helpers.map((name) => (name.startsWith('cov_') ? COUNTERS : keepName)));
  throw new QuernError(
    'NOT_TRANSFERABLE',
    `parallel: a worker cannot rebuild \`${showSource(text)}\`, because this process forbids generating code. ` +
      'Export the callback from a module and use imported(url, name), or put local() before its step.',
  );
}

function compileCallback(helpers: readonly string[], text: string): ReturnType<typeof createFunction> {
  try {
    return createFunction(helpers, `return (${text}\n);`);
  } catch {
    // A method's text, `add(state, row) { ... }`, is no expression.
    return createFunction(helpers, `const holder = {${text}\n};\nreturn holder[Reflect.ownKeys(holder)[0]];`);
  }
}

/** esbuild's `__name`, which tsx wraps around inner functions. */
function keepName(fn: object, value: string): object {
  return Object.defineProperty(fn, 'name', { value, configurable: true });
}

/** Stands for Istanbul's `cov_x`, as in `cov_x().s[3]++` and `cov_x.b[0][1]++`. What is counted here is not reported. */
const COUNTS = { s: [], f: [], b: new Proxy([], { get: () => [] }) };
const COUNTERS = Object.assign(() => COUNTS, COUNTS);
