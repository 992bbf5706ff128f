import ts from '@tsd/typescript';
import { type Project, SCRIPT } from './project.js';
import type { Description, Questions, Span, Suggestion } from './protocol.js';
import { onLines, onOneLine, stepAt } from './row-types.js';

const PREFERENCES: ts.UserPreferences = { includeCompletionsWithInsertText: true, quotePreference: 'single' };

/** TypeScript's `sortText` for globals and keywords. Fields and variables sort before it. */
const GLOBAL_RANK = '15';

/** Some of Quern's signatures fill a screen, and say less than their documentation. */
const MAX_SIGNATURE = 120;

export function questionsAbout(project: Project): Questions {
  const { service } = project;
  return {
    problems() {
      const syntax = service.getSyntacticDiagnostics(SCRIPT);
      const found = syntax.length > 0 ? syntax : service.getSemanticDiagnostics(SCRIPT);
      return found.map(({ start = 0, length = 0, messageText }) => ({
        ...spanOf({ start, length }),
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }));
    },

    suggestions(position) {
      const found = service.getCompletionsAtPosition(SCRIPT, position, PREFERENCES);
      if (found === undefined) return undefined;
      const entries = found.entries.filter(isWorthSuggesting);
      const inQuotes = entries.find(({ kind }) => kind === 'string')?.replacementSpan;
      const span = inQuotes ?? found.optionalReplacementSpan ?? { start: position, length: 0 };
      return { ...spanOf(span), options: entries.map(suggestionOf) };
    },

    describeSuggestion(position, name) {
      const details = service.getCompletionEntryDetails(SCRIPT, position, name, {}, undefined, PREFERENCES, undefined);
      return details && details.kind !== 'string' && details.kind !== 'keyword' ? descriptionOf(details) : undefined;
    },

    describe(position) {
      const info = service.getQuickInfoAtPosition(SCRIPT, position);
      if (info === undefined) return undefined;
      const description = { ...descriptionOf(info), ...spanOf(info.textSpan) };
      const step = stepAt(project, position);
      if (step?.name.getStart() !== info.textSpan.start) return description;
      return { ...description, heading: `Each row after ${step.name.getText()}()`, code: onLines(step) };
    },

    rowType(position) {
      const step = stepAt(project, position);
      return step && { step: step.name.getText(), type: onOneLine(step) };
    },
  };
}

function isWorthSuggesting({ name, kind, insertText }: ts.CompletionEntry): boolean {
  // Names that start with a tilde exist only in Quern's types, and a warning is a mere word of the script.
  return name !== '' && !name.startsWith('~') && kind !== 'warning' && insertText !== '[Symbol]';
}

function suggestionOf({ name, kind, sortText, insertText, replacementSpan }: ts.CompletionEntry): Suggestion {
  const insert = insertText !== undefined && replacementSpan && { text: insertText, from: replacementSpan.start };
  return { name, kind, isLocal: sortText < GLOBAL_RANK, ...(insert && { insert }) };
}

function descriptionOf(info: Pick<ts.QuickInfo, 'displayParts' | 'documentation' | 'tags'>): Description {
  const signature = ts.displayPartsToString(info.displayParts).replace(/^\(alias\) |\nimport .*$/g, '');
  const documentation = ts.displayPartsToString(info.documentation).replace(/\s*\n\s*/g, ' ');
  const example = info.tags?.find(({ name }) => name === 'example')?.text;
  return {
    code: example && signature.length > MAX_SIGNATURE ? '' : signature,
    documentation,
    example: example && ts.displayPartsToString(example),
  };
}

function spanOf({ start, length }: ts.TextSpan): Span {
  return { from: start, to: start + length };
}
