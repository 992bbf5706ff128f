import type { StandardSchemaV1 } from '@standard-schema/spec';
import { showValue } from '../../planner/show-value.js';
import type { ColumnShape } from './columns.js';

/** Why a stored value does not fit its column, as a clause about the value: "is not JSON". */
export class Misfit {
  constructor(readonly problem: string) {}
}

export function checkedChoice(value: unknown, choices: NonNullable<ColumnShape['choices']>): unknown {
  if (choices.includes(value as string)) return value;
  return new Misfit(`is not one of ${choices.map((choice) => showValue(choice)).join(', ')}`);
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return new Misfit('is not JSON');
  }
}

/** The value of a JSON column, as its schema gives it. JSON's `null` is a missing value where the column allows one. */
export function jsonValue(text: string, { json, optional }: ColumnShape): unknown {
  const parsed = parsedJson(text);
  if (parsed === null && optional) return undefined;
  if (parsed instanceof Misfit || json?.schema === undefined) return parsed;
  return checkedBySchema(parsed, json.schema);
}

export function checkedBySchema(value: unknown, schema: StandardSchemaV1): unknown {
  const result = schema['~standard'].validate(value);
  if ('then' in result) {
    Promise.resolve(result).catch(() => {});
    return new Misfit('cannot be checked, because the schema of json() is async');
  }
  if (!result.issues) return result.value;
  const [issue] = result.issues;
  const path = issue?.path?.map((step) => String(typeof step === 'object' ? step.key : step)).join('.');
  return new Misfit(`is refused by the schema${path ? ` at ${path}` : ''} (${issue?.message})`);
}
