import type { FileProgress } from '../text/settings.js';
import type { InputFile } from './input.js';

type OnProgress = ((progress: FileProgress) => void) | undefined;

/** Tells `onProgress` how many bytes of all the files have been read. */
export function progressReporter(files: readonly InputFile[], onProgress: OnProgress): (bytesRead: number) => void {
  const total = files.reduce((sum, { size }) => sum + (size ?? Number.NaN), 0);
  return (bytesRead) => {
    onProgress?.({ bytesRead, totalBytes: Number.isNaN(total) ? undefined : Math.max(total, bytesRead) });
  };
}

/** The same files, with their chunks counted towards one total. */
export function withProgress(files: readonly InputFile[], onProgress: OnProgress): readonly InputFile[] {
  if (onProgress === undefined) return files;
  const report = progressReporter(files, onProgress);
  let bytesRead = 0;
  return files.map((file) => ({
    ...file,
    async *chunks(chunkBytes, signal) {
      for await (const chunk of file.chunks(chunkBytes, signal)) {
        bytesRead += chunk.length;
        report(bytesRead);
        yield chunk;
      }
    },
  }));
}
