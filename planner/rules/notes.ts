// What rules record, as data. explain/show-change.ts and explain/show-obstacle.ts put it into words, so a bundle that
// explains nothing has none of the wording.

import type { CallbackText } from '../expr/expr.js';
import type { Impurity } from '../expr/impurity.js';
import type { Param } from '../expr/param.js';
import type { Effects } from '../plan/effects.js';
import type { PlanNode } from '../plan/node.js';

/** What a rule did to `node`. `other` is the step that it passed or met, and `result` the step that it became. */
export type Change = { readonly node: PlanNode } & (
  | { readonly kind: 'always-true' | 'never-true' | 'contradicted' | 'parts-copied' | 'filter-into-concat' }
  | { readonly kind: 'counted' | 'total-counted' | 'sort-dropped' | 'step-dropped' | 'limit-into-concat' }
  | { readonly kind: 'below-map' | 'below-sort' | 'below-keys' | 'overtook' | 'map-deferred'; readonly other: PlanNode }
  | { readonly kind: 'into-left' | 'into-right' | 'join-made-inner'; readonly other: PlanNode }
  | { readonly kind: 'slice-below-map' | 'slice-into-source' | 'before-search'; readonly other: PlanNode }
  | { readonly kind: 'limit-handed'; readonly other: PlanNode }
  | {
      readonly kind: 'condition-handed';
      readonly other: PlanNode;
      readonly condition: Param;
      readonly isExact: boolean;
    }
  | { readonly kind: 'carried' | 'cross-join-hashed'; readonly result: PlanNode }
  | { readonly kind: 'top-k' | 'top-of-partitions' | 'implied'; readonly other: PlanNode; readonly result: PlanNode }
  | { readonly kind: 'left-keys-passed' }
  | { readonly kind: 'right-keys-passed'; readonly onlyIntegers: boolean }
  | { readonly kind: 'slices-fused'; readonly slices: readonly PlanNode[] }
  | { readonly kind: 'shared' | 'cache-dropped' }
  | { readonly kind: 'split'; readonly parts: number }
  | {
      readonly kind: 'columns-kept' | 'index-used' | 'joined-by-index' | 'fields-dropped';
      readonly names: readonly string[];
    }
);

/** Why a rewrite cannot be made. `other` is the step that is in the way. */
export type Obstacle = {
  /** A callback that is in the way only because it is not proven. `explain()` then tries whether `pure` would help. */
  readonly unproven?: CallbackText | undefined;
} & (
  | { readonly kind: 'impure'; readonly impurity: Impurity; readonly other?: PlanNode | undefined }
  | { readonly kind: 'impure-field'; readonly impurity: Impurity; readonly name: string }
  | { readonly kind: 'changing'; readonly what: Changeable; readonly cause: Effects['cause'] }
  | {
      readonly kind: 'costly-after-sort' | 'costly-in-join';
      readonly call?: string | undefined;
      readonly other: PlanNode;
    }
  | { readonly kind: 'whole-row'; readonly use: string | undefined; readonly other: PlanNode }
  | { readonly kind: 'computed-field'; readonly name: string; readonly other: PlanNode }
  | { readonly kind: 'untraced' | 'doubtful-comparator' | 'may-be-guard'; readonly other: PlanNode }
  | { readonly kind: 'both-sides' | 'keeps-unmatched' | 'splits-groups' | 'not-keys'; readonly other: PlanNode }
  | { readonly kind: 'changes-nearest' | 'changes-subtotals'; readonly other: PlanNode }
  | { readonly kind: 'repeats-work' | 'reused-rows' | 'full-join' }
  | { readonly kind: 'needs-later-rows'; readonly name: string }
  | { readonly kind: 'comparator'; readonly inner: Obstacle }
);

/** Something that a step reads, and that an effect could change. */
export type Changeable = 'rows' | 'bound values' | { readonly call: string } | { readonly variable: string };
