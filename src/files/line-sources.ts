import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ExternalSource } from '../feeds/external-source.js';
import { divisionOf } from '../node/line-spans.js';
import { handleBadRows } from './bad-rows.js';
import { checkOptions, fileSettings, type OptionRule, READ_RULES, type ReadOptions } from './options.js';
import { readJsonLines } from './text/json-reader.js';
import { readLines } from './text/line-reader.js';

const SCHEMA: OptionRule = [
  (value) => typeof (value as StandardSchemaV1 | null)?.['~standard']?.validate === 'function',
  'a Standard Schema, such as one from zod or valibot',
];

/**
 * The source behind `lines`.
 * @example linesSource('access.log', {}).label // 'lines "access.log"'
 */
export function linesSource(path: string | URL, options: ReadOptions, chunkBytes?: number): ExternalSource {
  checkOptions('lines', options, READ_RULES);
  const settings = fileSettings('lines', path, options, chunkBytes);
  const { onError, onProgress } = options;
  return {
    label: `lines ${JSON.stringify(settings.file)}`,
    callbacks: { onError, onProgress },
    division: divisionOf('lines', settings, options),
    batches: ({ signal }) => handleBadRows(readLines(settings, { signal, onProgress }), onError),
  };
}

/**
 * The source behind `jsonLines`.
 * @example jsonLinesSource('events.jsonl', {}).label // 'jsonLines "events.jsonl"'
 */
export function jsonLinesSource(
  path: string | URL,
  options: ReadOptions & { readonly schema?: StandardSchemaV1 | undefined },
  chunkBytes?: number,
): ExternalSource {
  checkOptions('jsonLines', options, { schema: SCHEMA, ...READ_RULES });
  const settings = fileSettings('jsonLines', path, options, chunkBytes);
  const { onError, onProgress, schema } = options;
  return {
    label: `jsonLines ${JSON.stringify(settings.file)}`,
    callbacks: { onError, onProgress, schema: schema?.['~standard'].validate },
    // A schema cannot be posted to a worker.
    division: schema ? undefined : divisionOf('jsonLines', settings, options),
    batches: ({ signal }) => handleBadRows(readJsonLines(settings, { signal, onProgress }, schema), onError),
  };
}
