import { argument } from '../../../planner/expr/param.js';
import { evaluator } from '../../expressions/evaluate.js';
import { rowComparer } from '../../operators/sort/sort-rows.js';
import { filled, neighbours, ranks, rowNumbers, tiles } from '../../operators/window/positions.js';
import type { WindowFunctionKind } from './provide.js';

export const ROW_NUMBER: WindowFunctionKind<'rowNumber'> = {
  name: 'rowNumber',
  create: (_fn, layout) => rowNumbers(layout),
};

export const RANK: WindowFunctionKind<'rank'> = {
  name: 'rank',
  create: (_fn, layout, args, { orderBy }) => ranks(layout, rowComparer(layout.keyColumns, orderBy, args), false),
};

export const DENSE_RANK: WindowFunctionKind<'denseRank'> = {
  name: 'denseRank',
  create: (_fn, layout, args, { orderBy }) => ranks(layout, rowComparer(layout.keyColumns, orderBy, args), true),
};

export const LAG: WindowFunctionKind<'lag'> = {
  name: 'lag',
  create: ({ of, offset }, layout, args) => neighbours(layout, evaluator(of, args), -argument<number>(offset, args)),
};

export const LEAD: WindowFunctionKind<'lead'> = {
  name: 'lead',
  create: ({ of, offset }, layout, args) => neighbours(layout, evaluator(of, args), argument<number>(offset, args)),
};

export const NTILE: WindowFunctionKind<'ntile'> = {
  name: 'ntile',
  create: ({ buckets }, layout, args) => tiles(layout, argument<number>(buckets, args)),
};

export const FILL_FORWARD: WindowFunctionKind<'fillForward'> = {
  name: 'fillForward',
  create: ({ of }, layout, args) => filled(layout, evaluator(of, args), 1),
};

export const FILL_BACKWARD: WindowFunctionKind<'fillBackward'> = {
  name: 'fillBackward',
  create: ({ of }, layout, args) => filled(layout, evaluator(of, args), -1),
};
