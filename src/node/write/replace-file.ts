import { randomUUID } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { type FileHandle, open, readlink, rename, rm, stat } from 'node:fs/promises';
import { dirname, isAbsolute, sep } from 'node:path';
import { accessError, FileError } from '../../files/file-error.js';
import { descriptorWriter } from './descriptors.js';
import { afterContentOf, compressing, isNamedGzip } from './gzip-output.js';
import type { Produce, WriteAll } from './output.js';

/** As in Linux. */
const MAX_LINKS = 40;

/**
 * Writes a file beside `file`, and moves it into place once `produce` has succeeded. A `.gz` file is compressed.
 * What `produce` throws passes through unchanged. With `keepsContent`, its output is appended to the file.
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

  // Renaming onto a symbolic link would replace the link, not the file that it leads to.
  const target = await followLinks(file).catch(fail);
  const temporary = `${dirname(target)}${sep}.quern-${randomUUID()}.tmp`;
  // It is never readable by more users than the old file, and always by its owner, who may have to copy it.
  const handle = await open(temporary, 'wx', existing && existing.mode | 0o400).catch(fail);
  let mustKeepTemporary = false;
  try {
    let canRename = !addsToEnd;
    try {
      if (existing !== undefined && canRename) canRename = await copyOwnerAndMode(handle, existing).catch(fail);
      await writeTo(handle);
      await handle.sync().catch(fail);
    } finally {
      await handle.close().catch(fail);
    }
    if (canRename) return await rename(temporary, target).catch(fail);

    // An append, or a file whose owner cannot be kept by a rename: the finished content is copied in.
    const opened = await open(target, addsToEnd ? 'a' : 'w').catch(fail);
    await copyInto(opened, temporary).catch((cause) => {
      if (addsToEnd) fail(cause);
      // The old content is gone by now.
      mustKeepTemporary = true;
      const problem = `${accessError(file, 'written', cause).problem} Its new content is kept in ${temporary}.`;
      throw new FileError('FILE_ACCESS', { file }, problem, { cause });
    });
  } finally {
    if (!mustKeepTemporary) await rm(temporary, { force: true }).catch(() => {});
  }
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
async function copyOwnerAndMode(handle: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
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

/** Copies a file to the end of an open one, and closes that. A failed copy is undone. */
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
