import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ExternalSource } from '../feeds/external-source.js';
import { handleBadRows } from './bad-rows.js';
import { checkOptions, fileSettings, type OptionRule, READ_RULES, type ReadOptions } from './options.js';
import type { FileSettings } from './text/bytes.js';
import { readJsonLines } from './text/json-reader.js';
import { readLines } from './text/line-reader.js';

/** A file with a row on each line, which can therefore be read in ranges. */
export interface LineSource extends ExternalSource {
  readonly lineFormat: 'lines' | 'jsonLines';
  readonly settings: FileSettings;
  /** The options that are not plain data, and so stay in this thread. */
  readonly hooks: Pick<ReadOptions, 'onError' | 'onProgress'> & { readonly schema?: StandardSchemaV1 | undefined };
}

const SCHEMA: OptionRule = [
  (value) => typeof (value as StandardSchemaV1 | null)?.['~standard']?.validate === 'function',
  'a Standard Schema, such as one from zod or valibot',
];

/**
 * The source behind `lines`.
 * @example linesSource('access.log', {}).label // 'lines "access.log"'
 */
export function linesSource(path: string | URL, options: ReadOptions, chunkBytes?: number): LineSource {
  checkOptions('lines', options, READ_RULES);
  const settings = fileSettings('lines', path, options, chunkBytes);
  const { onError, onProgress } = options;
  return {
    label: `lines ${JSON.stringify(settings.file)}`,
    lineFormat: 'lines',
    settings,
    hooks: { onError, onProgress },
    batches: ({ signal }) => handleBadRows(readLines(settings, { signal, onProgress }), onError),
  };
}

/**
 * The source behind `jsonLines`.
 * @example jsonLinesSource('events.jsonl', {}).label // 'jsonLines "events.jsonl"'
 */
export function jsonLinesSource(
  path: string | URL,
  options: ReadOptions & LineSource['hooks'],
  chunkBytes?: number,
): LineSource {
  checkOptions('jsonLines', options, { schema: SCHEMA, ...READ_RULES });
  const settings = fileSettings('jsonLines', path, options, chunkBytes);
  const { onError, onProgress, schema } = options;
  return {
    label: `jsonLines ${JSON.stringify(settings.file)}`,
    lineFormat: 'jsonLines',
    settings,
    hooks: { onError, onProgress, schema },
    batches: ({ signal }) => handleBadRows(readJsonLines(settings, { signal, onProgress }, schema), onError),
  };
}
