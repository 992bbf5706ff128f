import { element } from './dom.js';
import { highlight } from './highlight.js';

/**
 * A text area with invisible text, laid over a coloured copy. Selection, undo and input methods stay the browser's own.
 * @example new Editor(byId('code'), byId('coloured'), () => console.log('edited')).code = 'from(flights)';
 */
export class Editor {
  constructor(
    private readonly input: HTMLTextAreaElement,
    private readonly coloured: HTMLElement,
    onEdit: () => void,
  ) {
    input.addEventListener('input', () => {
      this.paint();
      onEdit();
    });
    input.addEventListener('keydown', (event) => this.keepIndent(event));
  }

  get code(): string {
    return this.input.value;
  }

  set code(code: string) {
    this.input.value = code;
    this.paint();
  }

  /** Marks the line, counted from 1, that an error came from, or none. */
  markLine(line: number | undefined): void {
    for (const [position, shown] of [...this.coloured.children].entries()) {
      shown.classList.toggle('faulty', position + 1 === line);
    }
  }

  private paint(): void {
    const lines = new DocumentFragment();
    for (const line of this.code.split('\n')) lines.append(element('div', 'line', highlight(line)));
    this.coloured.replaceChildren(lines);
  }

  private keepIndent(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.ctrlKey || event.metaKey || event.isComposing) return;
    const before = this.code.slice(0, this.input.selectionStart);
    const [indent = ''] = /^ */.exec(before.slice(before.lastIndexOf('\n') + 1)) ?? [];
    // Unlike setRangeText, this can be undone.
    if (document.execCommand('insertText', false, `\n${indent}`)) event.preventDefault();
  }
}
