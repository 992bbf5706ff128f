import { type CaptureReader, partsOfPredicate } from '../expr/filter-parts.js';
import type { Args } from '../expr/param.js';
import type { Effects } from '../plan/effects.js';
import type { KnownConditions } from '../plan/lookup.js';
import type { NodeOf } from '../plan/node.js';
import type { PlainCondition } from '../plan/plain-condition.js';
import type { SourceFieldType } from '../plan/provider.js';
import type { StoredShape } from '../plan/stored-column.js';

/** The columns of a table that hold values of one plain type. */
export function fieldTypesOf({ columns }: StoredShape): Map<string, SourceFieldType> {
  const types = new Map<string, SourceFieldType>();
  for (const { name, kind, hasGaps } of columns) {
    if (kind !== 'kept') types.set(name, { kind: kind === 'text' ? 'string' : kind, optional: hasGaps === true });
  }
  return types;
}

/**
 * What the filters on a table, first to last, say in a run. It ends ahead of the first part that could throw, since to
 * leave out a row for what comes after that would lose the error.
 */
export function knownConditionsOf(
  filters: readonly NodeOf<'filter'>[],
  types: ReadonlyMap<string, SourceFieldType>,
  effects: Effects,
  readCapture: CaptureReader,
): (args: Args) => KnownConditions {
  const parts = filters.flatMap(({ predicate }) => partsOfPredicate(predicate));
  const provider = { label: 'table', typeOf: (name: string) => types.get(name) };
  return (args) => {
    const scope = { args, provider, effects, readCapture };
    const conditions: PlainCondition[] = [];
    let isComplete = true;
    for (const part of parts) {
      const implied = part(scope);
      if (!implied || implied.isPartial || !isPlain(implied.condition, types)) return { conditions, isComplete: false };
      conditions.push(implied.condition);
      isComplete &&= implied.isSame;
    }
    return { conditions, isComplete };
  };
}

/** Whether it compares plain values on both sides. Only an instance of a class can make a comparison throw. */
function isPlain(condition: PlainCondition, types: ReadonlyMap<string, SourceFieldType>): boolean {
  if ('not' in condition) return isPlain(condition.not, types);
  if ('and' in condition) return condition.and.every((part) => isPlain(part, types));
  if ('or' in condition) return condition.or.every((part) => isPlain(part, types));
  const [field, , operand] = condition;
  const isTyped = typeof field === 'string' && types.has(field);
  return isTyped && (Array.isArray(operand) ? operand.every(isPlainValue) : isPlainValue(operand));
}

function isPlainValue(value: unknown): boolean {
  if (typeof value !== 'object') return typeof value !== 'function';
  return value === null || Object.getPrototypeOf(value) === Date.prototype;
}
