// These go by shape, since a user's project may have neither the DOM's types nor Node's.

interface BlobLike {
  readonly size: number;
  readonly type: string;
  arrayBuffer(): Promise<unknown>;
}

interface ResponseLike {
  readonly status: number;
  readonly bodyUsed: boolean;
  arrayBuffer(): Promise<unknown>;
}

type Bytes = ArrayBuffer | ArrayBufferView;

interface StreamLike {
  readonly locked: boolean;
  getReader(): unknown;
}

/** The content of one file. */
export type FileContent = BlobLike | ResponseLike | StreamLike | AsyncIterable<Bytes | string> | Bytes;

type OneOrMany<File> = File | readonly File[] | ArrayLike<BlobLike>;

/** One file or several, at once or later. */
export type InputOf<File> =
  OneOrMany<File> | PromiseLike<OneOrMany<File>> | (() => OneOrMany<File> | PromiseLike<OneOrMany<File>>);

/**
 * What the readers of `quern/files` take: a `Blob` or `File`, a `Response`, a stream, bytes, an array of those, or a
 * promise of one. A response or a stream can be read only once, so a function may give a new one for each run.
 * @example const input: FileInput = () => fetch('/sales.csv');
 */
export type FileInput = InputOf<FileContent>;
