import { randomUUID } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { type FileHandle, open, readlink, rename, rm, stat } from 'node:fs/promises';
import { dirname, isAbsolute, sep } from 'node:path';
import { finished } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { accessError, FileError } from '../../files/file-error.js';
import { DEFAULT_CHUNK_BYTES } from '../../files/text/settings.js';
import { readBytes } from '../disk-file.js';
import { gunzip } from '../gunzip.js';
import { descriptorWriter, type WriteAll } from './descriptors.js';

/** As in Linux. */
const MAX_LINKS = 40;

/** Adds text or bytes to a file. Each call must be awaited before the next. */
export type Append = (data: string | Uint8Array) => Promise<void>;

type Produce = (append: Append) => Promise<void>;

/**
 * Writes a file beside `file`, and moves it into place once `produce` has succeeded. A `.gz` file is compressed.
 * What `produce` throws passes through unchanged. With `keepsContent`, the new is added to the end of the old.
 */
export async function replaceFile(file: string, produce: Produce, keepsContent = false): Promise<void> {
  const fail = (cause: unknown): never => {
    throw accessError(file, 'written', cause);
  };
  const writeToDescriptor = descriptorWriter(file);
  if (writeToDescriptor !== undefined) return produce((text) => writeToDescriptor(text).catch(fail));

  const isCompressed = isNamedGzip(file);
  // Browsers refuse a second gzip stream after the first, so old and new are compressed as one.
  const addsToEnd = keepsContent && !isCompressed;
  const writeTo = (handle: FileHandle): Promise<void> => {
    const write: WriteAll = (data) => handle.writeFile(data).catch(fail);
    if (!isCompressed) return produce(write);
    return compressing(keepsContent ? afterContentOf(file, produce) : produce, write);
  };

  const existing = await stat(file).catch(() => undefined);
  if (existing !== undefined && !existing.isFile()) {
    // A pipe or a device is written to, never replaced.
    const handle = await open(file, 'w').catch(fail);
    return writeTo(handle).finally(() => handle.close());
  }

  // A link stays a link, a private file stays private, and the owner stays the owner.
  const target = await followLinks(file).catch(fail);
  const temporary = `${dirname(target)}${sep}.quern-${randomUUID()}.tmp`;
  const handle = await open(temporary, 'wx', existing && existing.mode | 0o400).catch(fail);
  let isOnlyCopy = false;
  try {
    let canReplace = !addsToEnd;
    try {
      if (existing !== undefined && canReplace) canReplace = await takeOver(handle, existing).catch(fail);
      await writeTo(handle);
      await handle.sync().catch(fail);
    } finally {
      await handle.close().catch(fail);
    }
    if (canReplace) return await rename(temporary, target).catch(fail);

    const opened = await open(target, addsToEnd ? 'a' : 'w').catch(fail);
    await copyInto(opened, temporary).catch((cause) => {
      if (addsToEnd) fail(cause);
      // The old content is gone by now.
      isOnlyCopy = true;
      const problem = `${accessError(file, 'written', cause).problem} Its new content is kept in ${temporary}.`;
      throw new FileError('FILE_ACCESS', { file }, problem, { cause });
    });
  } finally {
    if (!isOnlyCopy) await rm(temporary, { force: true }).catch(() => {});
  }
}

export function isNamedGzip(file: string): boolean {
  return /\.gz$/i.test(file);
}

function afterContentOf(gzipFile: string, produce: Produce): Produce {
  return async (append) => {
    const stored = readBytes(gzipFile, { chunkBytes: DEFAULT_CHUNK_BYTES });
    for await (const chunk of gunzip(stored, gzipFile)) await append(chunk);
    await produce(append);
  };
}

/** Where a path leads, even if nothing is there yet. Paths are not normalised: after a link, `..` is not the way back. */
async function followLinks(file: string): Promise<string> {
  let path = file;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const next = await readlink(path).catch(() => undefined);
    if (next === undefined) return path;
    path = isAbsolute(next) ? next : dirname(path) + sep + next;
  }
  throw new Error('its links lead in a circle');
}

/** Gives a new file the owner and the mode of an old one, and tells whether that was allowed. */
async function takeOver(handle: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  const made = await handle.stat();
  try {
    if (made.uid !== uid || made.gid !== gid) await handle.chown(uid, gid);
  } catch {
    return false;
  }
  // Opening applies the umask. Some file systems have no modes to set.
  await handle.chmod(mode).catch(() => {});
  return true;
}

/** Closes the handle. */
async function copyInto(handle: FileHandle, source: string): Promise<void> {
  try {
    const { size } = await handle.stat();
    try {
      for await (const chunk of createReadStream(source)) await handle.writeFile(chunk);
      await handle.sync();
    } catch (error) {
      // Half a row would spoil the next one too.
      await handle.truncate(size).catch(() => {});
      throw error;
    }
  } finally {
    await handle.close();
  }
}

async function compressing(produce: Produce, write: WriteAll): Promise<void> {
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
