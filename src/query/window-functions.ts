import { type Kind, provideWindowFunction } from '../backends/catalog/provide.js';
import {
  DENSE_RANK,
  FILL_BACKWARD,
  FILL_FORWARD,
  LAG,
  LEAD,
  NTILE,
  RANK,
  ROW_NUMBER,
} from '../backends/catalog/window-functions.js';
import { readSize, refuseExtra } from './arguments.js';
import { readSelector } from './callbacks.js';
import { Part } from './part.js';
import type { WindowFunction } from './types/parts.js';
import type { IfMissing, Selected, Selecting, Selector } from './types/selectors.js';

/**
 * A row's place in its partition, from 1. Ties keep the order of the input.
 * @example from(flights).window({ partitionBy: ['origin'], orderBy: [desc('delay')] }, { place: rowNumber() })
 */
export function rowNumber(): WindowFunction<unknown, number>;
export function rowNumber(extra?: unknown): unknown {
  return place(ROW_NUMBER, extra);
}

/**
 * A row's rank in its partition. Ties share a rank and leave a gap: 1, 1, 3.
 * @example from(flights).window({ partitionBy: ['origin'], orderBy: [desc('delay')] }, { place: rank() })
 */
export function rank(): WindowFunction<unknown, number>;
export function rank(extra?: unknown): unknown {
  return place(RANK, extra);
}

/**
 * A row's rank in its partition. Ties share a rank and leave no gap: 1, 1, 2.
 * @example from(flights).window({ partitionBy: ['origin'], orderBy: [desc('delay')] }, { place: denseRank() })
 */
export function denseRank(): WindowFunction<unknown, number>;
export function denseRank(extra?: unknown): unknown {
  return place(DENSE_RANK, extra);
}

/**
 * The value of the row that is `offset` places before this one in its partition, 1 unless told, or `undefined`.
 * @example from(days).window({ orderBy: ['date'] }, { yesterday: lag('sales') })
 */
export function lag<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
  offset?: number,
): WindowFunction<T, Selected<T, S> | undefined>;
export function lag(selector: unknown, offset: unknown = 1, extra?: unknown): unknown {
  return neighbour(LAG, selector, offset, extra);
}

/**
 * The value of the row that is `offset` places after this one in its partition, 1 unless told, or `undefined`.
 * @example from(days).window({ orderBy: ['date'] }, { tomorrow: lead('sales') })
 */
export function lead<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
  offset?: number,
): WindowFunction<T, Selected<T, S> | undefined>;
export function lead(selector: unknown, offset: unknown = 1, extra?: unknown): unknown {
  return neighbour(LEAD, selector, offset, extra);
}

/**
 * A row's bucket, from 1 to `buckets`, when its partition is cut in order into runs of equal size. The first buckets take
 * the rows left over, and ties may be split.
 * @example from(customers).window({ orderBy: [desc('spend')] }, { quartile: ntile(4) })
 */
export function ntile(buckets: number): WindowFunction<unknown, number>;
export function ntile(buckets: unknown, extra?: unknown): unknown {
  refuseExtra(extra, 'ntile', "Give the keys as the window's orderBy.");
  const count = readSize(buckets, 1, 'ntile', 'the number of buckets');
  provideWindowFunction(NTILE);
  return new Part('window function', (params) => ({ name: 'ntile', buckets: params.add(count) }));
}

/**
 * A row's value or, where that is missing, the last one before it in its partition, or `undefined`. It ignores the frame.
 * @example from(prices).window({ partitionBy: ['symbol'], orderBy: ['day'] }, { price: fillForward('price') })
 */
export function fillForward<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
): WindowFunction<T, NonNullable<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function fillForward(selector: unknown, extra?: unknown): unknown {
  return fill(FILL_FORWARD, selector, extra);
}

/**
 * A row's value or, where that is missing, the next one after it in its partition, or `undefined`. It ignores the frame.
 * @example from(prices).window({ partitionBy: ['symbol'], orderBy: ['day'] }, { price: fillBackward('price') })
 */
export function fillBackward<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
): WindowFunction<T, NonNullable<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function fillBackward(selector: unknown, extra?: unknown): unknown {
  return fill(FILL_BACKWARD, selector, extra);
}

function fill(kind: Kind<'fillForward' | 'fillBackward'>, selector: unknown, extra: unknown): Part<'window function'> {
  const { name } = kind;
  refuseExtra(extra, name, 'It has no limit and no default value: use ?? in a later extend().');
  const of = readSelector(selector, name);
  provideWindowFunction(kind);
  return new Part('window function', (params) => ({ name, of: params.expr(of) }));
}

function place(kind: Kind<'rowNumber' | 'rank' | 'denseRank'>, extra: unknown): Part<'window function'> {
  const { name } = kind;
  refuseExtra(extra, name, "Give the keys as the window's orderBy.");
  provideWindowFunction(kind);
  return new Part('window function', () => ({ name }));
}

function neighbour(
  kind: Kind<'lag' | 'lead'>,
  selector: unknown,
  offset: unknown,
  extra: unknown,
): Part<'window function'> {
  const { name } = kind;
  refuseExtra(extra, name, 'It has no default value: use ?? in a later extend().');
  const of = readSelector(selector, name);
  const distance = readSize(offset, 0, name, 'the offset');
  provideWindowFunction(kind);
  return new Part('window function', (params) => ({ name, of: params.expr(of), offset: params.add(distance) }));
}
