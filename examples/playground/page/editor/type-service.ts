import type { Answer, Question, Questions, Setup } from '../../language/protocol.js';
import { byId } from '../dom.js';
import { download, downloadWorker } from '../download.js';

/** Puts questions to the worker that holds TypeScript. Until that has loaded, they have no answer. */
export class TypeService {
  /** Called once questions can be answered. */
  onLoad = (): void => {};
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (value: unknown) => void>();
  private lastId = 0;

  constructor(private readonly fileNames: () => string[]) {}

  async load(): Promise<void> {
    const onFailure = () => {
      byId('row-type').textContent = 'The types could not be loaded. Trying again…';
    };
    const [url, declarations] = await Promise.all([
      downloadWorker('language.js', onFailure),
      download('types.json', 'application/json', onFailure),
    ]);
    this.worker = new Worker(url, { type: 'module' });
    this.worker.onmessage = ({ data: { id, value } }: MessageEvent<Answer>) => {
      this.waiting.get(id)?.(value);
      this.waiting.delete(id);
    };
    this.worker.postMessage({ declarations } satisfies Setup);
    this.onLoad();
  }

  get isLoaded(): boolean {
    return this.worker !== undefined;
  }

  async ask<Name extends keyof Questions>(
    code: string,
    name: Name,
    ...args: Parameters<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]> | undefined> {
    if (this.worker === undefined) return undefined;
    const id = ++this.lastId;
    this.worker.postMessage({ id, code, fileNames: this.fileNames(), name, args } satisfies Question);
    return (await new Promise<unknown>((resolve) => this.waiting.set(id, resolve))) as ReturnType<Questions[Name]>;
  }
}
