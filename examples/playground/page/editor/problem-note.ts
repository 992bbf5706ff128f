// A run's problem, under the line that it came from.
import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import type { Problem } from '../../protocol.js';
import { element } from '../dom.js';

export const setProblem = StateEffect.define<Problem | undefined>();

export const problemNote = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, changes, newDoc }) {
    const change = effects.find((effect) => effect.is(setProblem));
    if (change === undefined) return shown.map(changes);
    const problem: Problem | undefined = change.value;
    if (problem === undefined) return Decoration.none;

    const { from, to } = lineOf(problem, newDoc);
    const note = Decoration.widget({ widget: new Note(problem), block: true, side: 1 }).range(to);
    const faulty = Decoration.line({ class: 'faulty' }).range(from);
    return Decoration.set(problem.line === undefined ? [note] : [faulty, note], true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A problem without a line stands after the last. */
export function lineOf({ line = Infinity }: Problem, doc: Text) {
  return doc.line(Math.max(1, Math.min(line, doc.lines)));
}

class Note extends WidgetType {
  constructor(private readonly problem: Problem) {
    super();
  }

  override eq({ problem }: Note): boolean {
    return JSON.stringify(problem) === JSON.stringify(this.problem);
  }

  toDOM(): HTMLElement {
    const { title, message } = this.problem;
    const note = element('div', 'problem', element('strong', '', title), element('p', '', message));
    note.role = 'alert';
    return note;
  }
}
