import { isUtf8 } from 'node:buffer';
import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import type { FileSettings } from './settings.js';

/** How many of a file's first bytes tell its format and encoding. */
export const SIGNATURE_BYTES = 4;

/** Stands in decoded text for bytes that made no sense. It is half a surrogate pair, which valid text never has. */
const DAMAGE = '\uDCFF';
const LONE_SURROGATE = /\p{Surrogate}/u;
const NEVER_IN_UTF8 = Buffer.of(0xff);

const FOREIGN_FORMATS: readonly (readonly [signature: string, format: string])[] = [
  ['504b0304', 'a zip archive or an Excel workbook'],
  ['d0cf11e0', 'an Excel workbook'],
  ['28b52ffd', 'compressed with zstd'],
  ['fd377a58', 'compressed with xz'],
  ['fffe0000', 'UTF-32 text'],
  ['0000feff', 'UTF-32 text'],
];

/**
 * The canonical name of an encoding, if it is known.
 * @example encodingNamed('latin1') // 'windows-1252'
 */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label === 'utf16le' ? 'utf-16le' : label).encoding;
  } catch {
    return undefined;
  }
}

/**
 * The encoding of a file that starts with these bytes. Refuses a file that is plainly not text.
 * @example encodingOf(Buffer.of(0xff, 0xfe, 0x61, 0), settings) // 'utf-16le'
 */
export function encodingOf(head: Buffer, { file, encoding }: FileSettings): string {
  const signature = head.toString('hex', 0, SIGNATURE_BYTES);
  const foreign = FOREIGN_FORMATS.find(([start]) => start === signature);
  if (foreign !== undefined) {
    throw new FileError('FILE_ENCODING', { file }, `it is ${foreign[1]}. Save or unpack it as UTF-8 text.`);
  }
  if (signature.startsWith('efbbbf')) return 'utf-8';
  if (signature.startsWith('fffe')) return 'utf-16le';
  if (signature.startsWith('feff')) return 'utf-16be';
  if (encoding !== undefined) return encoding;
  // Without a mark, UTF-16 shows in the zero half of each Latin letter.
  if (head[0] && head[1] === 0 && head[2] && head[3] === 0) return 'utf-16le';
  if (head[0] === 0 && head[1] && head[2] === 0 && head[3]) return 'utf-16be';
  return 'utf-8';
}

/**
 * Turns text in another encoding into UTF-8, so that the rest of the reader knows only one. Damage stays damage.
 * @example const utf8 = toUtf8(chunks, 'windows-1252');
 */
export async function* toUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decode = encoding.startsWith('utf-16') ? utf16Decoder(encoding === 'utf-16be') : legacyDecoder(encoding);
  const encode = (text: string): Buffer => {
    const pieces = text.split(LONE_SURROGATE).flatMap((piece) => [NEVER_IN_UTF8, Buffer.from(piece)]);
    return Buffer.concat(pieces.slice(1));
  };
  for await (const chunk of chunks) yield encode(decode(chunk));
  yield encode(decode(undefined));
}

/** Takes the next chunk, or `undefined` at the end. */
type Decoder = (chunk: Buffer | undefined) => string;

function legacyDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined }).replaceAll('\uFFFD', DAMAGE);
}

/** `TextDecoder` would not tell damage from a replacement character that the file really holds. */
function utf16Decoder(bigEndian: boolean): Decoder {
  let held = Buffer.alloc(0);
  return (chunk) => {
    if (chunk === undefined) return held.length > 0 ? DAMAGE : '';
    const bytes = Buffer.concat([held, chunk]);
    let end = bytes.length - (bytes.length % 2);
    const endsInHalfAPair = ((bytes[end - (bigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8;
    if (endsInHalfAPair) end -= 2;
    held = bytes.subarray(end);
    const whole = bytes.subarray(0, end);
    return (bigEndian ? whole.swap16() : whole).toString('utf16le');
  };
}

/**
 * Decodes bytes that are not all UTF-8, so that `isDamaged` finds the places.
 * @example isDamaged(decodeDamaged(Buffer.of(0x61, 0xe9))) // true
 */
export function decodeDamaged(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, 'latin1');
    return isUtf8(runBytes) ? runBytes.toString() : DAMAGE.repeat(run.length);
  });
}

/**
 * Whether decoded text had bytes that are not valid in its encoding.
 * @example isDamaged('café') // false
 */
export function isDamaged(text: string): boolean {
  return LONE_SURROGATE.test(text);
}

/**
 * The error for damaged text. Without a column's name, it gives the position.
 * @example if (isDamaged(text)) throw damageError(settings, 7, text);
 */
export function damageError(settings: FileSettings, line: number, text: string, column?: string | number): FileError {
  const value = text.split(LONE_SURROGATE).join('\uFFFD');
  return new FileError(
    'FILE_ENCODING',
    { file: settings.file, line, column: column ?? text.search(LONE_SURROGATE) + 1, value },
    `${showValue(value)} has bytes that are not valid ${settings.encoding ?? 'UTF-8 or UTF-16'}. ` +
      "Name the file's encoding, such as { encoding: 'windows-1252' } for Excel in Western Europe and the Americas.",
  );
}
