import { showValue } from '../../../planner/show-value.js';
import { FileError, type FilePlace } from '../file-error.js';
import { joinBytes } from '../input/bytes.js';
import type { FileSettings } from './settings.js';

/** The most bytes that it takes to tell a file's format and encoding. */
export const SIGNATURE_BYTES = 16;
const SHORTEST_SIGNATURE = 4;

/** Stands in decoded text for bytes that made no sense. It is half a surrogate pair, which valid text never has. */
const DAMAGE = '\uDCFF';
const LONE_SURROGATE = /\p{Surrogate}/u;
const NEVER_IN_UTF8 = Uint8Array.of(0xff);
const STRICT = { fatal: true, ignoreBOM: true };
const UTF8 = new TextDecoder('utf-8', STRICT);

const UNPACK = 'Save or unpack it as UTF-8 text.';

/** Each signature has a character for a byte. */
const FOREIGN_FORMATS: readonly (readonly [signature: string, problem: string])[] = [
  ['PK\x03\x04', `a zip archive or an Excel workbook. ${UNPACK}`],
  ['\xd0\xcf\x11\xe0', `an Excel workbook. ${UNPACK}`],
  ['\x28\xb5\x2f\xfd', `compressed with zstd. ${UNPACK}`],
  ['\xfd7zX', `compressed with xz. ${UNPACK}`],
  ['BZh91AY&SY', `compressed with bzip2. ${UNPACK}`],
  ['7z\xbc\xaf', `a 7-Zip archive. ${UNPACK}`],
  ['\xff\xfe\0\0', `UTF-32 text. ${UNPACK}`],
  ['\0\0\xfe\xff', `UTF-32 text. ${UNPACK}`],
  ['PAR1\x15', 'a Parquet file. Read it with parquet().'],
  ['ARROW1\0\0', "an Arrow file. Read it with fromArrow() from 'quern/table'."],
  ['SQLite format 3\0', "a SQLite database. Read it with sqlite() from 'quern/sql'."],
  ['%PDF-', 'a PDF document. Get the data as CSV instead.'],
];

const signatureOf = (head: Uint8Array): string => String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));

/** Whether more bytes would tell no more. A pipe may be slow to give them. */
export function isSignatureWhole(head: Uint8Array): boolean {
  const signature = signatureOf(head);
  const mayGrow = FOREIGN_FORMATS.some(([start]) => start.length > head.length && start.startsWith(signature));
  return head.length >= SHORTEST_SIGNATURE && !mayGrow;
}

/** The canonical name of an encoding, if it is known. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label === 'utf16le' ? 'utf-16le' : label).encoding;
  } catch {
    return undefined;
  }
}

/** The encoding of a file that starts with these bytes. Refuses a file that is plainly not text. */
export function encodingOf(head: Uint8Array, { file, encoding }: FileSettings): string {
  const signature = signatureOf(head);
  const foreign = FOREIGN_FORMATS.find(([start]) => signature.startsWith(start));
  if (foreign !== undefined) throw new FileError('FILE_ENCODING', { file }, `it is ${foreign[1]}`);
  if (signature.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (signature.startsWith('\xff\xfe')) return 'utf-16le';
  if (signature.startsWith('\xfe\xff')) return 'utf-16be';
  if (encoding !== undefined) return encoding;
  // Without a mark, UTF-16 shows in the zero half of each Latin letter.
  if (head[0] && head[1] === 0 && head[2] && head[3] === 0) return 'utf-16le';
  if (head[0] === 0 && head[1] && head[2] === 0 && head[3]) return 'utf-16be';
  return 'utf-8';
}

/** Turns text in another encoding into UTF-8, so that the rest of the reader knows only one. Damage stays damage. */
export async function* toUtf8(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const decode = encoding.startsWith('utf-16') ? utf16Decoder(encoding) : legacyDecoder(encoding);
  const encoder = new TextEncoder();
  const encode = (text: string): Uint8Array => {
    const pieces = text.split(LONE_SURROGATE).flatMap((piece) => [NEVER_IN_UTF8, encoder.encode(piece)]);
    return joinBytes(pieces.slice(1));
  };
  for await (const chunk of chunks) yield encode(decode(chunk));
  yield encode(decode(undefined));
}

/** Takes the next chunk, or `undefined` at the end. */
type Decoder = (chunk: Uint8Array | undefined) => string;

function legacyDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined }).replaceAll('\uFFFD', DAMAGE);
}

/** A lenient `TextDecoder` would not tell damage from a replacement character that the file really holds. */
function utf16Decoder(encoding: string): Decoder {
  const bigEndian = encoding === 'utf-16be';
  const decoder = new TextDecoder(encoding, STRICT);
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    if (chunk === undefined) return held.length > 0 ? DAMAGE : '';
    const bytes = joinBytes([held, chunk]);
    let end = bytes.length - (bytes.length % 2);
    const endsInHalfAPair = ((bytes[end - (bigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8;
    if (endsInHalfAPair) end -= 2;
    held = bytes.subarray(end);
    try {
      return decoder.decode(bytes.subarray(0, end));
    } catch {
      const units = new DataView(bytes.buffer);
      const codes = Array.from({ length: end / 2 }, (_, at) => units.getUint16(at * 2, !bigEndian));
      return codes.map((code) => String.fromCharCode(code)).join('');
    }
  };
}

/** Gives `undefined` for bytes that are not all UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes bytes that are not all UTF-8, so that `isDamaged` finds the places. */
export function decodeDamaged(bytes: Uint8Array): string {
  const isAscii = (at: number): boolean => (bytes[at] as number) < 0x80;
  let text = '';
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    while (end < bytes.length && isAscii(end) === isAscii(start)) end++;
    // A lone byte, the usual damage, needs no attempt, and a failed one is slow.
    const isLone = end - start === 1 && !isAscii(start);
    text += (isLone ? undefined : decodeUtf8(bytes.subarray(start, end))) ?? DAMAGE.repeat(end - start);
  }
  return text;
}

/** Whether decoded text had bytes that are not valid in its encoding. */
export function isDamaged(text: string): boolean {
  return LONE_SURROGATE.test(text);
}

/** The error for damaged text. Without a column's name, it gives the position. */
export function damageError(settings: FileSettings, place: Omit<FilePlace, 'file'>, text: string): FileError {
  const printable = (damaged: string): string => damaged.split(LONE_SURROGATE).join('\uFFFD');
  const value = printable(text);
  const { column = text.search(LONE_SURROGATE) + 1, raw } = place;
  return new FileError(
    'FILE_ENCODING',
    { ...place, file: settings.file, column, value, raw: raw && printable(raw) },
    `${showValue(value)} has bytes that are not valid ${settings.encoding ?? 'UTF-8 or UTF-16'}. ` +
      "Name the file's encoding, such as { encoding: 'windows-1252' } for Excel in Western Europe and the Americas.",
  );
}
