import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll } from 'vitest';
import { freshPath } from '../node/files.js';

const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
const connection = await instance.connect();
afterAll(() => {
  connection.closeSync();
  instance.closeSync();
});

/** The path of a file that DuckDB wrote. */
export async function written(select, settings = '') {
  const path = freshPath('data.parquet');
  await connection.run(`COPY (${select}) TO '${path}' (FORMAT parquet${settings && `, ${settings}`})`);
  return path;
}

export const ask = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();

/** A blob of these bytes that counts how many are read. */
export function counted(bytes) {
  const blob = Object.assign(new Blob([bytes]), { bytesRead: 0 });
  blob.slice = (start, end) => {
    const part = Blob.prototype.slice.call(blob, start, end);
    blob.bytesRead += part.size;
    return part;
  };
  return blob;
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
