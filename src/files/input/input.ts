import type { Division } from '../../feeds/division.js';
import type { ReadOptions } from '../options.js';
import type { TextSettings } from '../text/settings.js';

/** A reader's first argument, checked. Nothing is opened until a run asks for its files. */
export interface Input {
  /** For `explain()`: `"sales.csv"`. */
  readonly label: string;
  /** The files of one run, in order. There is at least one. */
  files(signal: AbortSignal | undefined): Promise<InputFile[]>;
  /** How threads can read it for themselves, where it is a path. */
  divide?(format: 'lines' | 'jsonLines', settings: TextSettings, hooks: ReadOptions): Division | undefined;
}

/** One file of one run. Read it once, by `chunks` or by `openRanges`. */
export interface InputFile {
  /** For errors and `fileColumn`. */
  readonly name: string;
  /** In bytes, if it is known ahead. */
  readonly size: number | undefined;
  /** Its bytes as they are stored. All is closed by the time the generator has finished or returned. */
  chunks(chunkBytes: number, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array>;
  /** For formats that are not read from the start. What cannot seek, such as a stream, is first read into memory. */
  openRanges(signal: AbortSignal | undefined): Promise<ByteRanges>;
  /** For what is open before it is read, as a response is: gives it up, unless its reading has begun. */
  readonly discard?: () => void;
  /** Set where the runtime has something better than `DecompressionStream`. */
  readonly gunzip?: Gunzip | undefined;
  /** For a file on disk: its absolute path, and whether a glob found it. */
  readonly fullPath?: string;
  readonly isMatch?: boolean;
}

/** A file that is open for reading at any position. */
export interface ByteRanges {
  readonly size: number;
  /** Fewer bytes than were asked for mean that the file has ended. They may be the user's own, so do not change them. */
  read(start: number, end: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

export type Gunzip = (chunks: AsyncIterable<Uint8Array>, file: string) => AsyncGenerator<Uint8Array>;

/** What one entry point can do that the other cannot. */
export interface Platform {
  /** Checks a string or a URL, and gives what it names. */
  pathInput(step: string, path: string | URL): Input;
  readonly gunzip?: Gunzip;
  /** What to call a wrong input, and what to say about it. */
  readonly noun: string;
  readonly advice: string;
}

/** For the end of a run. A body that nobody reads would keep its connection, and a stream its descriptor. */
export function discardUnread(files: readonly InputFile[]): void {
  for (const file of files) file.discard?.();
}
