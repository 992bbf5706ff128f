// The public types reach this file, so it names none of Node's own, which a user's project may lack.

/** Small enough that a chunk's rows are freed by the cheap, minor garbage collections. */
export const DEFAULT_CHUNK_BYTES = 64 * 1024;

/** How to read a file as text. It is plain data, so it can be posted to a worker. */
export interface TextSettings {
  /** A canonical name, or `undefined` to go by the file's first bytes. */
  readonly encoding: string | undefined;
  readonly maxLineLength: number;
  readonly chunkBytes: number;
}

/** The same, with the name of the file at hand. */
export interface FileSettings extends TextSettings {
  readonly file: string;
}

/**
 * How far a reader has come. For a compressed file, both count compressed bytes.
 * @example const percent = ({ bytesRead, totalBytes }: FileProgress) => (100 * bytesRead) / (totalBytes ?? Infinity);
 */
export interface FileProgress {
  readonly bytesRead: number;
  /** The size of all the files together, or `undefined` if one is of unknown size, as a pipe is. */
  readonly totalBytes: number | undefined;
}
