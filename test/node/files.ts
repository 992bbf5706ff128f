import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { csvSource as csvOfInput } from '../../src/files/csv/source.js';
import { inputOf } from '../../src/files/input/resolve.js';
import { jsonLinesSource as jsonLinesOfInput, linesSource as linesOfInput } from '../../src/files/line-sources.js';
import { NODE } from '../../src/node/platform.js';

const inNode = (step, source) => (input, options, chunkBytes?) =>
  source(inputOf(step, input, NODE), options, chunkBytes);

/** The sources behind the readers of quern/node, which also take the size of a chunk. */
export const csvSource = inNode('csv', csvOfInput);
export const linesSource = inNode('lines', linesOfInput);
export const jsonLinesSource = inNode('jsonLines', jsonLinesOfInput);

export const folder = mkdtempSync(join(tmpdir(), 'quern-files-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let made = 0;

/** A path that nothing has used yet. */
export const freshPath = (name = 'data.txt') => join(folder, `${++made}-${name}`);

/** Saves text or bytes, and gives the path. */
export function save(content, name?) {
  const path = freshPath(name);
  writeFileSync(path, content);
  return path;
}

/** A source's batches, as the engine would ask for them. */
export const batchesOf = (source, columns?) => source.batches({ columns, signal: new AbortController().signal });

/** All the rows of a source. */
export async function rowsOf(source, columns?) {
  const rows = [];
  for await (const batch of batchesOf(source, columns)) rows.push(...batch);
  return rows;
}

/** The rows that a source gave, and then the error that it threw, if any. */
export async function outcomeOf(source, columns?) {
  const rows = [];
  try {
    for await (const batch of batchesOf(source, columns)) rows.push(...batch);
    return { rows };
  } catch (error) {
    return { rows, error };
  }
}

/** The rows of a CSV file with this content. */
export const readCsv = (content, options = {}) => rowsOf(csvSource(save(content), options));

/** The error that a CSV file with this content gives. */
export const csvError = async (content, options = {}) => (await outcomeOf(csvSource(save(content), options))).error;
