import { type Args, argument } from '../../planner/expr/param.js';
import type { NodeOf, SourceKind } from '../../planner/plan/node.js';
import type { Feed } from '../feeds/feed.js';
import { openSource } from '../feeds/sources.js';
import { ArrayFeed, RangeFeed } from '../feeds/sync-feeds.js';
import { endOfBounds, startOfBounds } from './slices.js';

/** How to open the kinds of source that not every bundle has. Whatever makes one provides it. */
export const sourceOpeners: { [Kind in SourceKind]?: (node: NodeOf<'source'>, args: Args) => Feed } = {};

/** The rows of a source. By now a source function's place in the arguments holds what it gave. */
export function sourceFeed(node: NodeOf<'source' | 'range'>, args: Args): Feed {
  const start = startOfBounds(node.bounds, args);
  const end = endOfBounds(node.bounds, args);
  if (node.op === 'range') {
    const count = argument<number>(node.count, args);
    return new RangeFeed(argument(node.start, args), argument(node.stride, args), start, Math.min(end, count));
  }
  if (node.kind === 'array') return new ArrayFeed(argument(node.source, args), start, end);
  return sourceOpeners[node.kind]?.(node, args) ?? openSource(argument(node.source, args), node.step);
}

/** The number of rows that an array or range would give. */
export function sizeOf(node: NodeOf<'source' | 'range'>, args: Args): number {
  const length =
    node.op === 'range' ? argument<number>(node.count, args) : argument<unknown[]>(node.source, args).length;
  const start = startOfBounds(node.bounds, args);
  const end = Math.min(length, endOfBounds(node.bounds, args));
  return start < end ? end - start : 0;
}
