// What happens to a row once it is parsed: the schema validates it, and then the file's name is added.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { showName, showValue } from '../../planner/show-value.js';
import { isObject, isPromise, objectKind } from '../values/kinds.js';
import { FileError, type FilePlace } from './file-error.js';
import type { OptionRule } from './options.js';

export interface RowFinishing {
  readonly schema?: StandardSchemaV1 | undefined;
  readonly fileColumn?: string | undefined;
}

export const FINISHING_RULES: Readonly<Record<keyof RowFinishing, OptionRule>> = {
  schema: [
    (value) => typeof (value as StandardSchemaV1 | null)?.['~standard']?.validate === 'function',
    'a Standard Schema, such as one from zod or valibot',
  ],
  fileColumn: [(value) => typeof value === 'string' && value !== '' && value !== '__proto__', "a name, such as 'file'"],
};

/** Gives the finished row or a `FileError`, or a promise of either. The place is asked for only in the latter case. */
export type FinishRow = (row: unknown, placeOf: () => FilePlace) => unknown;

/** Gives `undefined` where there is nothing to do. */
export function rowFinisher(file: string, { schema, fileColumn }: RowFinishing): FinishRow | undefined {
  const named: FinishRow = (row, placeOf) => {
    if (fileColumn === undefined) return row;
    if (!isObject(row) || Array.isArray(row)) {
      const problem = `${showValue(row)} is not an object, so fileColumn cannot be added to it.`;
      return new FileError('FILE_ROW', { ...placeOf(), value: row }, problem);
    }
    if (Object.hasOwn(row, fileColumn)) {
      const problem = `the row has a field ${showName(fileColumn)} already. Give fileColumn another name.`;
      return new FileError('FILE_AMBIGUOUS', { ...placeOf(), column: fileColumn }, problem);
    }
    // What a schema gives may be frozen, or shared.
    const own = schema !== undefined && objectKind(row) === 'plain' ? { ...row } : row;
    (own as Record<string, unknown>)[fileColumn] = file;
    return own;
  };
  if (schema === undefined) return fileColumn === undefined ? undefined : named;

  return (row, placeOf) => {
    const finish = (result: StandardSchemaV1.Result<unknown>): unknown =>
      result.issues ? refusal(result.issues, row, placeOf()) : named(result.value, placeOf);
    const result = schema['~standard'].validate(row);
    return isPromise(result) ? result.then(finish) : finish(result);
  };
}

function refusal(issues: readonly StandardSchemaV1.Issue[], input: unknown, place: FilePlace): FileError {
  const [issue] = issues;
  const path = Array.from(issue?.path ?? [], (step) => (typeof step === 'object' ? step.key : step));
  const value = path.reduce((parent, key) => (parent as Record<PropertyKey, unknown> | undefined)?.[key], input);
  return new FileError(
    'FILE_ROW',
    { ...place, column: path.length > 0 ? path.map(String).join('.') : undefined, value },
    `the schema refuses ${showValue(value)} (${issue?.message}). Mend the line, or pass onError to skip such lines.`,
    { cause: issues },
  );
}
