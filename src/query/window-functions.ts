import { type Kind, provideWindowFunction } from '../backends/catalog/provide.js';
import { DENSE_RANK, LAG, LEAD, RANK, ROW_NUMBER } from '../backends/catalog/window-functions.js';
import { readSize, refuseExtra } from './arguments.js';
import { readSelector } from './callbacks.js';
import { Part } from './part.js';
import type { WindowFunction } from './types/parts.js';
import type { Selected, Selecting, Selector } from './types/selectors.js';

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
