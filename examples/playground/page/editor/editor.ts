import { acceptCompletion, closeBrackets, closeBracketsKeymap, currentCompletions } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent, isolateHistory } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap, openLintPanel } from '@codemirror/lint';
import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Findings, Problem } from '../../protocol.js';
import { byId } from '../dom.js';
import { lineOf, problemNote, setProblem } from './problem-note.js';
import { askAgain, typeHelp } from './type-help.js';
import type { TypeService } from './type-service.js';

/** The classes that the plans use too. */
const COLOURS = HighlightStyle.define([
  { tag: tags.comment, class: 'token-comment' },
  { tag: [tags.string, tags.regexp], class: 'token-string' },
  { tag: [tags.keyword, tags.function(tags.punctuation)], class: 'token-keyword' },
  { tag: [tags.number, tags.bool, tags.null, tags.typeName], class: 'token-number' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'token-call' },
]);

/** Room for a problem's note below its line, in pixels. */
const NOTE_MARGIN = 120;

const byPage = Annotation.define<true>();

/** The grammar takes a chain for finished at each line's end, and would start the next step at the margin. */
function continueChain(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  return view.state.sliceDoc(head - 1, head) === ')' && insertNewlineKeepIndent(view);
}

/** CodeMirror, set up for one script. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private problem: Problem | undefined;

  constructor(parent: HTMLElement, types: TypeService, onEdit: (isPaste: boolean) => void) {
    this.extensions = [
      lineNumbers(),
      history(),
      closeBrackets(),
      bracketMatching(),
      typescriptLanguage,
      syntaxHighlighting(COLOURS),
      // The panel would cut them off.
      tooltips({ parent: byId('tooltips') }),
      typeHelp(types),
      problemNote,
      keymap.of([{ key: 'Enter', run: continueChain }]),
      // Tab still leaves the editor when there is nothing to accept.
      keymap.of([{ key: 'Tab', run: acceptCompletion }, ...closeBracketsKeymap, ...defaultKeymap]),
      keymap.of([...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (!docChanged || transactions.some((change) => change.annotation(byPage))) return;
        onEdit(transactions.some((change) => change.isUserEvent('input.paste')));
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
    types.onLoad = () => this.view.dispatch({ effects: askAgain.of(null) });
    byId('type-errors').addEventListener('click', () => openLintPanel(this.view));
    byId('run-error').addEventListener('click', () => this.scrollToProblem());
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  get isSuggesting(): boolean {
    return currentCompletions(this.view.state).length > 0;
  }

  replaceCode(code: string, { canUndo }: { canUndo: boolean }): void {
    if (canUndo) {
      this.view.dispatch({
        changes: { from: 0, to: this.view.state.doc.length, insert: code },
        selection: { anchor: 0 },
        annotations: [byPage.of(true), isolateHistory.of('full')],
      });
    } else {
      this.view.setState(EditorState.create({ doc: code, extensions: this.extensions }));
    }
    this.view.scrollDOM.scrollTop = 0;
    this.view.dispatch({ effects: askAgain.of(null) });
    this.showProblem({}, false);
  }

  showProblem({ problem, stage }: Findings, scrolls: boolean): void {
    const place = [
      problem?.line !== undefined && `line ${problem.line}`,
      stage === 'planner off' && 'only with the planner off',
    ];
    this.problem = problem && { ...problem, title: [problem.title, ...place].filter(Boolean).join(', ') };
    this.view.dispatch({ effects: setProblem.of(this.problem) });

    const button = byId('run-error');
    button.hidden = problem === undefined;
    button.textContent = problem?.line === undefined ? 'Did not finish' : `Error on line ${problem.line}`;
    if (scrolls) this.scrollToProblem();
  }

  private scrollToProblem(): void {
    if (this.problem === undefined) return;
    const { to } = lineOf(this.problem, this.view.state.doc);
    this.view.dispatch({ effects: EditorView.scrollIntoView(to, { y: 'nearest', yMargin: NOTE_MARGIN }) });
  }
}
