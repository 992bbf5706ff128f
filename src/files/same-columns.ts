import { showNames } from './csv/names.js';
import { FileError, type FilePlace } from './file-error.js';

/** Checks that every file of a run has the columns of the first, in any order. */
export class SameColumns {
  private first: { readonly file: string; readonly names: ReadonlySet<string> } | undefined;

  check(columns: readonly { readonly name: string }[], place: FilePlace): void {
    const names = new Set(columns.map(({ name }) => name));
    this.first ??= { file: place.file, names };
    const expected = this.first.names;
    const lacking = [...expected].filter((name) => !names.has(name));
    const added = [...names].filter((name) => !expected.has(name));
    if (lacking.length === 0 && added.length === 0) return;
    const changes = [
      lacking.length > 0 && `lacks ${showNames(lacking)}`,
      added.length > 0 && `adds ${showNames(added)}`,
    ];
    throw new FileError(
      'FILE_HEADER',
      { ...place, column: lacking[0] ?? added[0], value: [...names] },
      `compared with ${this.first.file}, it ${changes.filter(Boolean).join(' and ')}. ` +
        "Pass the columns to read, with absentColumns: 'missing' if some files lack an optional one.",
    );
  }
}
