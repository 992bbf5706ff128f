import type { NodeFields, SourceKind } from '../../../planner/plan/node.js';
import { showValue } from '../../../planner/show-value.js';
import { provideSources } from '../../backends/catalog/sources.js';
import { createKeyedStep, createStep, type NodeMaker, type Step } from '../../backends/step.js';
import type { UserFunction } from '../../closures/marks.js';
import { QuernError } from '../../errors.js';
import type { ExternalSource } from '../../feeds/external-source.js';
import { sourceKindOf } from '../../feeds/sources.js';
import { isPlainObject } from '../arguments.js';
import { FIRST_PARAM, textOf } from '../params.js';

/** The method by which a source that is not in every bundle gives its own step. */
export const OWN_STEP: unique symbol = Symbol('step');

const sourceNode: NodeMaker = (step, kind) => ({ op: 'source', step, kind: kind as SourceKind, source: FIRST_PARAM });

/** Makes the step that a query starts with. */
export function sourceStep(step: string, kind: SourceKind, source: unknown): Step {
  return createKeyedStep(step, kind, sourceNode, [source], undefined);
}

/** Makes a source whose rows come from a user's callbacks, which the planner must see in case they have effects. */
export function generatedStep(step: string, rows: () => Iterator<unknown>, makers: readonly UserFunction[]): Step {
  const node = { op: 'source', step, kind: 'iterable', source: FIRST_PARAM, makers: makers.map(textOf) } as const;
  return createStep(node, [{ [Symbol.iterator]: rows }], []);
}

/** Makes a source of what a user gave to `from`, or to the step named `caller` as its second input. */
export function fromStep(source: unknown, caller: string): Step {
  const kind = sourceKindOf(source);
  if (kind === 'array') return sourceStep('from', kind, source);
  const ownStep = (source as { [OWN_STEP]?(): Step } | undefined)?.[OWN_STEP]?.();
  if (ownStep !== undefined) return ownStep;
  const node = { op: 'source', step: 'from', source: FIRST_PARAM } as const;
  if (kind === 'function') return createStep({ ...node, kind, opener: textOf(source as UserFunction) }, [source], []);
  if (kind === 'iterable' && isStandardIterable(source)) {
    return createStep({ ...node, kind, makers: [] }, [source], [], 'standard iterable');
  }
  if (kind !== undefined) return sourceStep('from', kind, source);
  const fix = isPlainObject(source)
    ? 'Use Object.entries() or Object.values() for its contents, or of() for one row.'
    : 'Pass an iterable, an async iterable, a stream, a promise of an iterable, or a function that returns one.';
  throw new QuernError('BAD_SOURCE', `${caller}: ${showValue(source)} is not a source of rows. ${fix}`);
}

/** The prototypes of the iterables that run none of the user's code: the standard collections and their iterators. */
const STANDARD_ITERABLES: readonly unknown[] = [
  '',
  new Set(),
  new Map(),
  [].values(),
  new Set().values(),
  new Map().values(),
].map(Object.getPrototypeOf);

function isStandardIterable(source: unknown): boolean {
  return STANDARD_ITERABLES.includes(Object.getPrototypeOf(source));
}

/** Makes the step of one of Quern's own sources, with the user's callbacks that it calls. */
export function externalStep(source: ExternalSource): Step {
  provideSources();
  const makers = Object.entries(source.callbacks ?? {}).flatMap(([listens, fn]) =>
    fn === undefined ? [] : [{ ...textOf(fn as UserFunction), listens }],
  );
  if (makers.length === 0) return sourceStep('from', 'external', source);
  return createStep({ op: 'source', step: 'from', kind: 'external', source: FIRST_PARAM, makers }, [source], []);
}

/** Makes a range of `count` numbers. */
export function rangeStep(step: string, start: number, end: number, stride: number, count: number): Step {
  const params = { start: FIRST_PARAM, end: { param: 1 }, stride: { param: 2 }, count: { param: 3 } };
  const counts = stride === 1 && Number.isSafeInteger(start) && Number.isSafeInteger(start + count) && count < 2 ** 52;
  const node: NodeFields = { op: 'range', step, ...params, counts: counts || undefined };
  return createStep(node, [start, end, stride, count], [], counts ? 'counting' : 'striding');
}
