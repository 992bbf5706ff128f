import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { isObject } from '../../values/kinds.js';
import { untilAborted } from './abort.js';
import { discardUnread, type Input, type InputFile, type Platform } from './input.js';
import { blobFile, bytesFile, isBlob, toBytes } from './stored.js';
import { isResponse, isStreamedInput, responseFile, responseName, streamFile } from './streamed.js';

const SHOWN_FILES = 3;

/** Checks what was passed to the reader named `step`. */
export function inputOf(step: string, given: unknown, platform: Platform): Input {
  if (typeof given !== 'function' && !isThenable(given)) return presentInput(step, given, platform);
  return {
    label: typeof given === 'function' ? 'from a function' : 'from a promise',
    async files(signal) {
      const pending = Promise.resolve(typeof given === 'function' ? given() : given);
      const opening = pending.then((value) => presentInput(step, value, platform).files(signal));
      return untilAborted(opening, signal).catch((error) => {
        // A response may yet arrive for a run that is over.
        opening.then(discardUnread, () => {});
        throw error;
      });
    },
  };
}

function presentInput(step: string, given: unknown, platform: Platform): Input {
  if (!Array.isArray(given) && !isFileList(given)) return singleInput(step, given, platform, '');
  const parts = Array.from(given, (item, index) => singleInput(step, item, platform, ` ${index + 1}`));
  if (parts.length === 0)
    throw new QuernError('BAD_ARGUMENT', `${step}: the list of files is empty. Give at least one.`);
  const shown = parts.slice(0, SHOWN_FILES).map(({ label }) => label);
  return {
    label: shown.join(', ') + (parts.length > SHOWN_FILES ? ` and ${parts.length - SHOWN_FILES} more` : ''),
    async files(signal) {
      // Every part is opened even if one fails, so that the others can be given up.
      const opened = await Promise.allSettled(parts.map((part) => part.files(signal)));
      const files = opened.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      const failed = opened.find((result) => result.status === 'rejected');
      if (failed === undefined) return withoutOverlap(files);
      discardUnread(files);
      throw failed.reason;
    },
  };
}

/** A file that a glob has found is read once, even if the list leads to it again. */
function withoutOverlap(files: readonly InputFile[]): InputFile[] {
  const matched = new Set(files.filter(({ isMatch }) => isMatch).map(({ fullPath }) => fullPath));
  const unread = new Set(matched);
  return files.filter(({ fullPath }) => !matched.has(fullPath) || unread.delete(fullPath));
}

/** `number` tells apart the files of a list that have no names. */
function singleInput(step: string, given: unknown, platform: Platform, number: string): Input {
  if (typeof given === 'string' || given instanceof URL) return platform.pathInput(step, given);
  const inputNamed = (name: string, open: (name: string) => InputFile): Input => ({
    label: JSON.stringify(name),
    files: async () => [{ ...open(name), gunzip: platform.gunzip }],
  });

  const bytes = toBytes(given);
  if (bytes !== undefined) return inputNamed(`bytes${number}`, (name) => bytesFile(name, bytes));
  if (isBlob(given)) return inputNamed(given.name || `blob${number}`, (name) => blobFile(name, given));
  if (isResponse(given)) {
    return inputNamed(responseName(given) || `response${number}`, (name) => responseFile(step, name, given));
  }
  if (isStreamedInput(given)) return inputNamed(`stream${number}`, (name) => streamFile(step, name, given));
  throw new QuernError('BAD_ARGUMENT', `${step}: the ${platform.noun} is ${showValue(given)}. ${platform.advice}`);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && 'then' in value && typeof value.then === 'function';
}

function isFileList(value: unknown): value is ArrayLike<unknown> {
  return Object.prototype.toString.call(value) === '[object FileList]';
}
