import type { FileProgress } from '../text/settings.js';
import type { InputFile } from './input.js';

/** The same files, with their chunks counted towards one total. */
export function withProgress(
  files: readonly InputFile[],
  onProgress: ((progress: FileProgress) => void) | undefined,
): readonly InputFile[] {
  if (onProgress === undefined) return files;
  const total = files.reduce((sum, { size }) => sum + (size ?? Number.NaN), 0);
  let bytesRead = 0;
  return files.map((file) => ({
    ...file,
    async *chunks(chunkBytes, signal) {
      for await (const chunk of file.chunks(chunkBytes, signal)) {
        bytesRead += chunk.length;
        onProgress({ bytesRead, totalBytes: Number.isNaN(total) ? undefined : Math.max(total, bytesRead) });
        yield chunk;
      }
    },
  }));
}
