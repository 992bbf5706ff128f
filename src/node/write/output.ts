/** Writes all of some text or bytes. Each call must be awaited before the next. */
export type WriteAll = (data: string | Uint8Array) => Promise<void>;

/** Gives a file's content to `write`, a piece at a time. */
export type Produce = (write: WriteAll) => Promise<void>;
