import { hasExtraFields, isListOf, isPlainDate } from '../../columns/copied-cells.js';
import { isPlainObject } from '../../query/arguments.js';
import { checkedBySchema, checkedChoice, Misfit } from '../../values/column-checks.js';
import type { ColumnShape } from '../../values/columns.js';
import { isDate } from '../../values/kinds.js';

/** Gives the value that a declared column holds for a given one, or a `Misfit`. Nothing is parsed or converted. */
export type Fit = (value: unknown) => unknown;

export function fitFor(shape: ColumnShape): Fit {
  const fit = fitOfValues(shape);
  if (shape.optional) return (value) => (value === undefined || value === null ? undefined : fit(value));
  return fit;
}

function fitOfValues({ kind, isList, choices, decimal, json }: ColumnShape): Fit {
  if (json !== undefined) {
    const { schema } = json;
    return schema === undefined ? checkedJson : (value) => checkedBySchema(value, schema);
  }
  if (choices !== undefined) return (value) => checkedChoice(value, choices);
  if (decimal !== undefined) {
    const misfit = new Misfit(`is not an instance of ${decimal.name || 'the class'}`);
    return (value) => (value instanceof decimal ? value : misfit);
  }
  if (isList) {
    const misfit = new Misfit(`is not a list of ${kind}s`);
    return (value) => (isListOf(kind, value) ? Array.from(value) : misfit);
  }
  const misfit = new Misfit(`is not a ${kind}`);
  switch (kind) {
    case 'number':
      return (value) => (typeof value === 'number' ? value : misfit);
    case 'string':
      return (value) => (typeof value === 'string' ? value : misfit);
    case 'date':
      return (value) => {
        if (isPlainDate(value) && !hasExtraFields(value)) return value;
        return isDate(value) ? new Date(value.getTime()) : misfit;
      };
    default:
      return (value) => (typeof value === kind ? value : misfit);
  }
}

const NOT_JSON = new Misfit('JSON cannot hold');

function checkedJson(value: unknown): unknown {
  // A Set's iterator also visits what is added meanwhile, so this reaches any depth without recursion.
  const parts = new Set([value]);
  for (const part of parts) {
    if (Array.isArray(part)) {
      for (const item of part) parts.add(item);
    } else if (isPlainObject(part)) {
      // An optional field of the value's type may be there as `undefined`.
      for (const item of Object.values(part)) parts.add(item ?? null);
    } else if (part !== null && typeof part !== 'string' && typeof part !== 'boolean' && !Number.isFinite(part)) {
      return NOT_JSON;
    }
  }
  return value;
}
