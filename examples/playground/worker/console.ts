import { format, inspect } from 'node-inspect-extracted';
import type { Printed } from '../protocol.js';

const MAX_ENTRIES = 500;
const MAX_CHARACTERS = 20_000;

/** For the further runs that count and time a query. */
export const MUTED_CONSOLE: object = Object.fromEntries(Object.keys(console).map((name) => [name, () => {}]));

/** Prints to the page, in Node's format. */
export class PageConsole {
  private entries = 0;

  constructor(private readonly send: (printed: Printed) => void) {}

  /** What the script knows as `console`. Methods that the page cannot show, such as `time`, stay the browser's. */
  forScript(): object {
    const log = (...values: unknown[]) => this.print('log', () => format(...values));
    const warn = (...values: unknown[]) => this.print('warning', () => format(...values));
    const dir = (value: unknown, options = {}) => this.print('log', () => inspect(value, options));
    return { ...console, log, info: log, debug: log, table: (rows: unknown) => log(rows), dir, warn, error: warn };
  }

  printResult(value: unknown): void {
    this.print('result', () => format(value));
  }

  private print(level: Printed['level'], write: () => string): void {
    this.entries++;
    if (this.entries <= MAX_ENTRIES) {
      const text = write();
      const extra = text.length - MAX_CHARACTERS;
      this.send({ level, text: extra > 0 ? `${text.slice(0, MAX_CHARACTERS)}… ${extra} more characters` : text });
    } else if (this.entries === MAX_ENTRIES + 1) {
      this.send({ level: 'warning', text: `Only the first ${MAX_ENTRIES} entries are shown.` });
    }
  }
}
