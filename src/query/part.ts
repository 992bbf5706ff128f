import type { SortKey } from '../../planner/expr/expr.js';
import type { CollectorSpec, WindowFunctionSpec } from '../../planner/plan/collector-spec.js';
import type { NodeOf } from '../../planner/plan/node.js';
import type { Params } from './params.js';

interface Descriptions {
  collector: CollectorSpec;
  'order key': SortKey;
  'window function': WindowFunctionSpec;
  gatherer: Pick<NodeOf<'gather'>, 'create' | 'advance' | 'done' | 'finish'>;
}

/** Writes a checked argument into a step: its values go to `params`, and its shape is returned. */
export type Describe<Shape> = (params: Params) => Shape;

/** A collector, order key, window function or gatherer, as users hold it: opaque, immutable and reusable. */
export class Part<Kind extends keyof Descriptions> {
  readonly #kind: Kind;
  readonly #describe: Describe<Descriptions[Kind]>;

  constructor(kind: Kind, describe: Describe<Descriptions[Kind]>) {
    this.#kind = kind;
    this.#describe = describe;
  }

  /** What to call a value in an error, if it is a part. */
  static nameOf(value: unknown): string | undefined {
    if (!(value instanceof Part)) return undefined;
    return `${value.#kind === 'order key' ? 'an' : 'a'} ${value.#kind}`;
  }

  /** How to describe a value, if it is a part of that kind. */
  static open<Kind extends keyof Descriptions>(value: unknown, kind: Kind): Describe<Descriptions[Kind]> | undefined {
    return value instanceof Part && value.#kind === kind ? value.#describe : undefined;
  }
}
