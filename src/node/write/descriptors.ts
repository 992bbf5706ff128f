import { writeFile } from 'node:fs';
import type { Writable } from 'node:stream';
import { promisify } from 'node:util';
import type { WriteAll } from './output.js';

/**
 * Writes to the descriptor that a path names, if it names one. Opening the path would fail for a socket, and would give
 * a file a second position, so that what the program prints next would overwrite the rows.
 */
export function descriptorWriter(file: string): WriteAll | undefined {
  if (file === '/dev/stdout' || file === '/dev/fd/1') return (data) => writeToStream(process.stdout, data);
  if (file === '/dev/stderr' || file === '/dev/fd/2') return (data) => writeToStream(process.stderr, data);
  const descriptor = /^\/dev\/fd\/(\d+)$/.exec(file)?.[1];
  return descriptor === undefined ? undefined : (data) => promisify(writeFile)(Number(descriptor), data);
}

function writeToStream(stream: Writable, data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    // A failure is also an event, which comes after the callback and would end the process if nobody heard it.
    stream.once('error', reject);
    stream.write(data, (error) => {
      if (error) return reject(error);
      stream.off('error', reject);
      resolve();
    });
  });
}
