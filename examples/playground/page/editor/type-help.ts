// What the editor shows of TypeScript's answers: suggestions, descriptions, errors and the row's type.
import { autocompletion, type Completion, type CompletionSource } from '@codemirror/autocomplete';
import { closeLintPanel, linter } from '@codemirror/lint';
import { type Extension, StateEffect } from '@codemirror/state';
import { EditorView, hoverTooltip, type ViewUpdate } from '@codemirror/view';
import type { Description, Suggestion } from '../../language/protocol.js';
import { byId, counted, element } from '../dom.js';
import { highlight } from '../views/highlight.js';
import type { TypeService } from './type-service.js';

const CHECK_DELAY_MS = 400;
const ROW_TYPE_DELAY_MS = 150;

/** Has everything asked anew, though the text is the same. */
export const askAgain = StateEffect.define<null>();

export function typeHelp(types: TypeService): Extension {
  return [
    autocompletion({ override: [suggestions(types)], icons: false }),
    descriptions(types),
    errors(types),
    rowType(types),
  ];
}

function suggestions(types: TypeService): CompletionSource {
  return async (context) => {
    const { state, pos, explicit } = context;
    if (!explicit && !context.matchBefore(/[\p{L}_$][\w$]*|[.'"]/u)) return null;
    const code = state.doc.toString();
    const found = await types.ask(code, 'suggestions', pos);
    if (found === undefined) return null;

    const completionOf = ({ name, kind, insert, isLocal }: Suggestion): Completion => ({
      label: name,
      boost: isLocal ? 1 : 0,
      async info() {
        const description = await types.ask(code, 'describeSuggestion', pos, name);
        return description ? drawDescription(description) : null;
      },
      apply(view, _completion, from, to) {
        const start = insert?.from ?? from;
        const text = insert?.text ?? name;
        // In quotes the whole text is replaced, also what stands after the cursor.
        const end = kind === 'string' ? to + found.to - pos : to;
        const selection = { anchor: start + text.length };
        view.dispatch({ changes: { from: start, to: end, insert: text }, selection, userEvent: 'input.complete' });
      },
    });
    return { from: found.from, options: found.options.map(completionOf), validFor: /^[\w$]*$/ };
  };
}

function descriptions(types: TypeService): Extension {
  return hoverTooltip(async ({ state }, position) => {
    const found = await types.ask(state.doc.toString(), 'describe', position);
    return found ? { pos: found.from, end: found.to, create: () => ({ dom: drawDescription(found) }) } : null;
  });
}

function drawDescription({ heading, code, documentation, example }: Description): HTMLElement {
  const prose = documentation.split('`').map((part, at) => (at % 2 === 1 ? element('code', '', part) : part));
  return element(
    'div',
    'description',
    heading !== undefined && element('strong', '', heading),
    code !== '' && element('pre', 'type', highlight(code)),
    documentation !== '' && element('p', '', ...prose),
    example !== undefined && element('pre', '', highlight(example)),
  );
}

function errors(types: TypeService): Extension {
  const check = async (view: EditorView) => {
    const problems = (await types.ask(view.state.doc.toString(), 'problems')) ?? [];
    const button = byId('type-errors');
    button.textContent = counted(problems.length, 'type error');
    button.hidden = problems.length === 0;
    if (problems.length === 0) closeLintPanel(view);
    return problems.map((problem) => ({ ...problem, severity: 'error' as const }));
  };
  return linter(check, { delay: CHECK_DELAY_MS, needsRefresh: isAskedAgain });
}

/** The line under the editor, for a keyboard or a finger, which cannot hover. */
function rowType(types: TypeService): Extension {
  let pending: number | undefined;
  const show = async (view: EditorView) => {
    const { doc, selection } = view.state;
    const code = doc.toString();
    const end = code.replace(/[\s;]+$/, '').length;
    // The cursor of new code is at its very start, where the last step is of more interest than the first.
    const found =
      (await types.ask(code, 'rowType', selection.main.head || end)) ?? (await types.ask(code, 'rowType', end));
    if (view.state.doc !== doc) return;
    const parts = found && [`After ${found.step}() `, element('code', '', highlight(found.type))];
    byId('row-type').replaceChildren(...(parts ?? ['Put the cursor in a step to see the type of its rows.']));
  };
  return EditorView.updateListener.of((update) => {
    if (!types.isLoaded || !(update.docChanged || update.selectionSet || isAskedAgain(update))) return;
    window.clearTimeout(pending);
    pending = window.setTimeout(() => show(update.view), ROW_TYPE_DELAY_MS);
  });
}

function isAskedAgain({ transactions }: ViewUpdate): boolean {
  return transactions.some(({ effects }) => effects.some((effect) => effect.is(askAgain)));
}
