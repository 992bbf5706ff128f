const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 10_000;

/** Fetches one of the playground's own files, and tries again, ever less often, until it arrives. */
export async function download(name: string, type: string, onFailure: () => void): Promise<Blob> {
  for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)) {
    try {
      const response = await fetch(new URL(name, import.meta.url));
      // Some hosts answer with a page of their own when they lack a file.
      const isPage = response.headers.get('content-type')?.startsWith('text/html');
      if (response.ok && !isPage) return new Blob([await response.blob()], { type });
    } catch {
      // A broken connection is tried again, like a bad status.
    }
    onFailure();
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}

/**
 * A worker's script, at a `blob:` URL. Such a worker is under the page's content security policy, whatever headers the
 * host sends, and can be started again without the network.
 */
export async function downloadWorker(name: string, onFailure: () => void): Promise<string> {
  return URL.createObjectURL(await download(name, 'text/javascript', onFailure));
}
