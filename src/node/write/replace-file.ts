import { randomUUID } from 'node:crypto';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { finished } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { accessError } from '../../files/file-error.js';
import { descriptorWriter, type Write } from './descriptors.js';

/** Adds text to a file. Each call must be awaited before the next. */
export type Append = (text: string) => Promise<void>;

/**
 * Writes a file beside `file`, and moves it into place once `produce` has succeeded. A `.gz` file is compressed.
 * What `produce` throws passes through unchanged.
 */
export async function replaceFile(file: string, produce: (append: Append) => Promise<void>): Promise<void> {
  const fail = (cause: unknown): never => {
    throw accessError(file, 'written', cause);
  };
  const writeToDescriptor = descriptorWriter(file);
  if (writeToDescriptor !== undefined) return produce((text) => writeToDescriptor(text).catch(fail));

  const writeTo = (handle: FileHandle): Promise<void> => {
    const write: Write = (data) => handle.writeFile(data).catch(fail);
    return /\.gz$/i.test(file) ? compressing(produce, write) : produce(write);
  };

  const existing = await stat(file).catch(() => undefined);
  if (existing !== undefined && !existing.isFile()) {
    // A pipe or a device is written to, never replaced.
    const handle = await open(file, 'w').catch(fail);
    return writeTo(handle).finally(() => handle.close());
  }

  // A link stays a link, and a private file stays private.
  const target = existing === undefined ? file : await realpath(file).catch(fail);
  const temporary = join(dirname(target), `.quern-${randomUUID()}.tmp`);
  const handle = await open(temporary, 'wx', existing?.mode).catch(fail);
  try {
    try {
      // Opening applies the umask. Some file systems have no modes to set.
      if (existing !== undefined) await handle.chmod(existing.mode).catch(() => {});
      await writeTo(handle);
      await handle.sync().catch(fail);
    } finally {
      await handle.close().catch(fail);
    }
    await rename(temporary, target).catch(fail);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

async function compressing(produce: (append: Append) => Promise<void>, write: Write): Promise<void> {
  const gzip = createGzip();
  const output: Buffer[] = [];
  gzip.on('data', (chunk: Buffer) => output.push(chunk));
  const ended = finished(gzip);
  ended.catch(() => {}); // It is awaited only if all goes well.
  try {
    await produce(async (text) => {
      await new Promise((resolve) => gzip.write(text, resolve));
      await write(Buffer.concat(output.splice(0)));
    });
    gzip.end();
    await ended;
    await write(Buffer.concat(output));
  } finally {
    gzip.destroy();
  }
}
