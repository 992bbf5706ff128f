import type { ColumnKind } from '../../values/columns.js';
import { halfWidth, USUAL_MISSING } from '../csv/converters.js';
import type { CsvSettings } from '../csv/options.js';
import { detach } from '../text/detach.js';
import { dateFormOf, isBooleanWord, numberFormOf } from './cell-forms.js';

/** The first cell of its form in a column of a file. */
export interface Witness {
  readonly cell: string;
  readonly line: number;
  /** Whether it is among the rows by which `csv` settles the column's style. */
  readonly isSampled: boolean;
}

/** By kind, then by form. */
export type Witnesses = Readonly<Record<'number' | 'date', Map<string, Witness>>>;

/** What all the cells of a column, in all the files, allow its type to be. */
export class ColumnTally {
  fileCount = 0;
  private witnesses: Witnesses = { number: new Map(), date: new Map() };
  private readonly may = { number: true, date: true, boolean: true };
  /** Whether some cell is clearly not text. `NaN` alone could be a name, and `NO` a country. */
  private hasProof = false;
  private hasEmpty = false;
  private hasMissingWord = false;
  private currency: string | undefined;

  startFile(): Witnesses {
    this.fileCount++;
    this.witnesses = { number: new Map(), date: new Map() };
    return this.witnesses;
  }

  add(cell: string, line: number, isSampled: boolean, settings: CsvSettings): void {
    const { may } = this;
    if (cell === '' || settings.missing?.has(cell)) {
      this.hasEmpty = true;
      return;
    }
    if (!may.number && !may.date && !may.boolean) return;
    const text = halfWidth(cell.trim());
    if (text === '' || (settings.missing?.has(text) ?? USUAL_MISSING.test(text))) {
      this.hasMissingWord = true;
      return;
    }
    const note = (kind: keyof Witnesses, form: string | undefined): boolean => {
      if (form === undefined) return false;
      const seen = this.witnesses[kind];
      if (!seen.has(form)) seen.set(form, { cell: detach(cell), line, isSampled });
      return true;
    };
    may.number &&= note('number', this.numberForm(text, settings));
    may.date &&= note('date', dateFormOf(text, settings));
    may.boolean &&= isBooleanWord(text);
    this.hasProof ||= /\d/.test(text) || (may.boolean && !/^no$/i.test(text));
  }

  /** `isAbsent` tells whether some file lacks the column. */
  type(isAbsent: boolean): `${ColumnKind}${'' | '?'}` {
    const kinds = ['number', 'date', 'boolean'] as const;
    const kind = this.hasProof ? kinds.find((candidate) => this.may[candidate]) : undefined;
    const isOptional = isAbsent || this.hasEmpty || (kind !== undefined && this.hasMissingWord);
    return `${kind ?? 'string'}${isOptional ? '?' : ''}`;
  }

  private numberForm(text: string, settings: CsvSettings): string | undefined {
    const { form, currency } = numberFormOf(text, settings) ?? {};
    this.currency ??= currency;
    if (form === undefined || (currency !== undefined && currency !== this.currency)) return undefined;
    // With both marks, the cells are as likely to be lists or labels.
    const other = form === '.' ? ',' : form === ',' ? '.' : undefined;
    if (other !== undefined && this.witnesses.number.has(other)) return undefined;
    return currency !== undefined && form.startsWith('either') ? `${form} ${currency}` : form;
  }
}
