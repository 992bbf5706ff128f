/** The pieces as one. A single piece is not copied. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0] as Uint8Array;
  const joined = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

/** Cuts bytes into chunks, and stops when the run does. */
export function* cutBytes(bytes: Uint8Array, chunkBytes: number, signal?: AbortSignal): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    signal?.throwIfAborted();
    yield bytes.subarray(at, at + chunkBytes);
  }
}
