import * as facts from '../../../planner/plan/operator-facts.js';
import { carryJoinCondition } from '../../../planner/rules/carry-join-condition.js';
import { pruneFields } from '../../../planner/rules/prune-fields.js';
import { pushFilterBelowUnpivot } from '../../../planner/rules/push-filter-below-unpivot.js';
import { pushFilterIntoJoin } from '../../../planner/rules/push-filter-into-join.js';
import { pushWhereBelowRollup } from '../../../planner/rules/push-where-below-rollup.js';
import { pivoting } from '../../collectors/pivoting.js';
import { asOfJoin } from '../../operators/as-of/join.js';
import { lift, unpivot } from '../../operators/reshaping.js';
import { rollup } from '../../operators/rollup.js';
import { emitAsOfJoin } from '../compile/as-of-join.js';
import { emitLift, emitUnpivot, pivotingCode } from '../compile/reshaping.js';
import { emitRollup } from '../compile/rollup.js';
import type { CollectorKind, OperatorKind } from './provide.js';

export const UNPIVOT: OperatorKind<'unpivot'> = {
  name: 'unpivot',
  create: unpivot,
  emit: emitUnpivot,
  facts: facts.unpivot,
  rules: [pushFilterBelowUnpivot, pruneFields],
};

export const LIFT: OperatorKind<'lift'> = { name: 'lift', create: lift, emit: emitLift, facts: facts.lift };

export const ROLLUP: OperatorKind<'rollup'> = {
  name: 'rollup',
  create: rollup,
  emit: emitRollup,
  facts: facts.rollup,
  rules: [pushWhereBelowRollup, pruneFields],
};

export const AS_OF_JOIN: OperatorKind<'asOfJoin'> = {
  name: 'asOfJoin',
  create: asOfJoin,
  emit: emitAsOfJoin,
  facts: facts.asOfJoin,
  rules: [carryJoinCondition, pushFilterIntoJoin, pruneFields],
};

export const PIVOTING: CollectorKind<'pivoting'> = {
  name: 'pivoting',
  create: ({ by, cells, downstream }, { args, read, inner }) => pivoting(read(by), cells, inner(downstream), args),
  emit: pivotingCode,
};
