import type { ExternalSource } from '../feeds/external-source.js';
import { readEachFile } from './each-file.js';
import { FINISHING_RULES, type RowFinishing } from './finish-row.js';
import type { Input } from './input/input.js';
import { checkOptions, READ_RULES, type ReadOptions, textSettings } from './options.js';
import { readBlocks } from './text/blocks.js';
import { readJsonLines } from './text/json-reader.js';
import { readLines } from './text/line-reader.js';

/** The source behind `lines`. */
export function linesSource(input: Input, options: ReadOptions, chunkBytes?: number): ExternalSource {
  checkOptions('lines', options, READ_RULES);
  const settings = textSettings(options, chunkBytes);
  const { onError, onProgress } = options;
  return {
    label: `lines ${input.label}`,
    callbacks: { onError, onProgress },
    division: input.divide?.('lines', settings, options),
    batches: ({ signal }) =>
      readEachFile(input, signal, { onError, onProgress }, (file) =>
        readLines(readBlocks(file, settings, signal), { ...settings, file: file.name }),
      ),
  };
}

/** The source behind `jsonLines`. */
export function jsonLinesSource(
  input: Input,
  options: ReadOptions & RowFinishing,
  chunkBytes?: number,
): ExternalSource {
  checkOptions('jsonLines', options, { ...FINISHING_RULES, ...READ_RULES });
  const settings = textSettings(options, chunkBytes);
  const { onError, onProgress, schema, fileColumn } = options;
  return {
    label: `jsonLines ${input.label}`,
    callbacks: { onError, onProgress, schema: schema?.['~standard'].validate },
    // Workers only parse.
    division: schema || fileColumn ? undefined : input.divide?.('jsonLines', settings, options),
    batches: ({ signal }) =>
      readEachFile(input, signal, { onError, onProgress }, (file) =>
        readJsonLines(readBlocks(file, settings, signal), { ...settings, file: file.name }, { schema, fileColumn }),
      ),
  };
}
