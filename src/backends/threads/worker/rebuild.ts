import { BoundedCache } from '../../../../planner/bounded-cache.js';
import { showSource } from '../../../../planner/explain/show-source.js';
import { field } from '../../../../planner/expr/expr.js';
import { standardAt } from '../../../../planner/standard-library.js';
import { QuernError } from '../../../errors.js';
import { evaluator } from '../../../expressions/evaluate.js';
import { createFunction } from '../../compile/create-function.js';
import type { PackedCapture, PackedCode } from '../transfer/messages.js';

/** A new function with a scope of its own, and the way to fill that scope later, so that helpers can call each other. */
type Made = readonly [fn: object, setCaptures: (values: readonly unknown[]) => void];

/** It is called with the `this` that an arrow captures. */
type Maker = (this: unknown) => Made;

/** Code that is made once stays optimized from one run to the next. */
const makers = new BoundedCache<string, Maker>(1_000_000, (key) => key.length + 500);

/** This thread's own copy of a callback, with its helpers and captured values. */
export function rebuild(callback: PackedCode): unknown {
  const functions = new Map<PackedCode, object>();
  const unfinished: (() => void)[] = [];

  const functionOf = (code: PackedCode): object => {
    const known = functions.get(code);
    if (known !== undefined) return known;
    const receiver = code.captures.get('this');
    const variables = [...code.captures].filter(([name]) => name !== 'this');
    const names = variables.map(([name]) => name);
    const [fn, setCaptures] = makerOf(code, names).call(receiver && valueFor(receiver));
    functions.set(code, fn);
    unfinished.push(() => setCaptures(variables.map(([, capture]) => valueFor(capture))));
    return fn;
  };

  const valueFor = (capture: PackedCapture): unknown => {
    if (capture.kind === 'data') return capture.value;
    if (capture.kind === 'standard') return standardAt(capture.path);
    if (capture.kind === 'calendar') {
      return evaluator({ kind: 'calendar', question: capture.question, of: field(...capture.path) }, []);
    }
    const holder = capture.code === undefined ? {} : functionOf(capture.code);
    unfinished.push(() => {
      for (const [name, part] of capture.fields) {
        Object.defineProperty(holder, name, { value: valueFor(part), configurable: true });
      }
    });
    return holder;
  };

  const rebuilt = functionOf(callback);
  // The loop also visits what is appended meanwhile.
  for (const finish of unfinished) finish();
  return rebuilt;
}

function makerOf(code: PackedCode, names: readonly string[]): Maker {
  return makers.getOrCreate(`${[...code.captures.keys()]};${code.text}`, () => {
    const maker = compileMaker(code, names);
    if (code.captures.size > 0) return maker;
    // With nothing in its scope, one function serves every run, and V8 keeps it inlined.
    const made = maker();
    return () => made;
  });
}

function compileMaker({ text, toolNames }: PackedCode, names: readonly string[]): Maker {
  const compile = (fn: string): ReturnType<typeof createFunction> => {
    const declarations = names.map((name) => `let ${name};`).join(' ');
    const body = `${declarations} return [${fn}, function () { [${names}] = arguments[0]; }];`;
    return createFunction(toolNames, `return function () { ${body} };`);
  };
  let withTools: ReturnType<typeof createFunction>;
  try {
    withTools = compile(`(${text}\n)`);
  } catch {
    // A method's text, `add(state, row) { ... }`, is no expression.
    withTools = compile(`((holder) => holder[Reflect.ownKeys(holder)[0]])({${text}\n})`);
  }
  if (withTools) return withTools(...toolNames.map((name) => (name.startsWith('cov_') ? COUNTERS : keepName))) as Maker;
  throw new QuernError(
    'NOT_TRANSFERABLE',
    `parallel: a worker cannot rebuild \`${showSource(text)}\`, because this process forbids generating code. ` +
      'Export the callback from a module and use imported(url, name), or put local() before its step.',
  );
}

/** esbuild's `__name`, which tsx wraps around inner functions. */
function keepName(fn: object, value: string): object {
  return Object.defineProperty(fn, 'name', { value, configurable: true });
}

/** Stands for Istanbul's `cov_x`, as in `cov_x().s[3]++` and `cov_x.b[0][1]++`. What is counted here is not reported. */
const COUNTS = { s: [], f: [], b: new Proxy([], { get: () => [] }) };
const COUNTERS = Object.assign(() => COUNTS, COUNTS);
