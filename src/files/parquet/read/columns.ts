// Which field of a file each column of the rows comes from, and how its values are converted and checked.
import { showName, showValue } from '../../../../planner/show-value.js';
import { checkedBySchema, checkedChoice, jsonValue, Misfit } from '../../../values/column-checks.js';
import { type ColumnShape, type DeclaredColumn, showColumnType } from '../../../values/columns.js';
import { checkSpelling, matchColumns, showNames } from '../../csv/names.js';
import { FileError } from '../../file-error.js';
import type { ParquetSettings } from '../options.js';
import { BadValue } from './faults.js';
import type { ParquetFile } from './open-file.js';
import type { FileField, FileType, Leaf } from './schema.js';
import { describeType, storedTypeOf } from './stored-type.js';
import { type Convert, converterOf } from './values.js';

export interface RowColumn {
  readonly name: string;
  /** An optional column that the file lacks has none. */
  readonly type: FileType | undefined;
  readonly declared: ColumnShape | undefined;
  readonly converterOf: (leaf: Leaf) => Convert;
  /** Gives the row's value for one that has been read. */
  readonly check: ((value: unknown) => unknown) | undefined;
}

export function columnsOf(file: ParquetFile, { declared, absentColumns, fileColumn }: ParquetSettings): RowColumn[] {
  const names = file.fields.map(({ name }) => name);
  const columns: readonly { readonly name: string }[] = declared ?? file.fields;
  const matches = matchColumns(names, columns);
  if (declared && absentColumns === 'missing') checkSpelling(names, declared, { file: file.input.name });
  return columns.map(({ name }, position) => {
    const shape = declared?.[position];
    const found = (matches[position] ?? []).map((index) => file.fields[index] as FileField);
    const refuse = (problem: string) => columnError(file, name, problem);
    if (name === fileColumn) throw refuse('the file has this column already. Give fileColumn another name.');
    if (found.length > 1) {
      const shown = showNames(found.map((field) => field.name));
      throw refuse(`it could be any of ${shown}. Declare one by its exact name, or only the other columns.`);
    }
    if (found.length === 0 && !(shape?.optional && absentColumns === 'missing')) {
      const fix = shape?.optional ? "Mend the name, or pass absentColumns: 'missing'." : 'Mend the name.';
      throw refuse(`the file has no such column. It has ${showNames(names)}. ${fix}`);
    }
    return rowColumn(file, name, found[0]?.type, shape);
  });
}

function rowColumn(
  file: ParquetFile,
  name: string,
  type: FileType | undefined,
  declared: DeclaredColumn | undefined,
): RowColumn {
  const isJsonText = type?.form === 'leaf' && storedTypeOf(type.leaf.element).sort === 'text';
  const wanted = declared?.json ? undefined : declared;
  const convertersOf = (leaf: Leaf) => converterOf(storedTypeOf(leaf.element), wanted, file.library);
  if (type !== undefined && wanted !== undefined) {
    const isNull = type.form === 'leaf' && storedTypeOf(type.leaf.element).sort === 'null';
    const listItem = type.form === 'list' ? type.item : undefined;
    const item = wanted.isList && !isNull ? listItem : type;
    if (item?.form !== 'leaf' || convertersOf(item.leaf) === undefined) {
      const [values, declaration] = describeType(type);
      const problem = `it is declared as ${showColumnType(wanted)}, but holds ${values}. Declare it as ${declaration}.`;
      throw columnError(file, name, problem);
    }
  }
  const check = declared && checkOf(declared, isJsonText);
  return { name, type, declared, converterOf: (leaf) => convertersOf(leaf) as Convert, check };
}

/** Refuses a column that cannot be given. A query that does not read it is not held up. */
export function checkReadable(file: ParquetFile, name: string, type: FileType): void {
  if (type.form === 'variant') {
    throw columnError(file, name, 'it holds variants, which Quern does not read. Export it as JSON, or leave it out.');
  }
  if ('item' in type) checkReadable(file, name, type.item);
  if (!('fields' in type)) return;
  const seen = new Set<string>();
  for (const field of type.fields) {
    if (seen.has(field.name)) throw columnError(file, name, `it has two fields ${showName(field.name)}. Leave it out.`);
    seen.add(field.name);
    checkReadable(file, name, field.type);
  }
}

function columnError({ input }: ParquetFile, column: string, problem: string): FileError {
  return new FileError('FILE_HEADER', { file: input.name, column }, problem);
}

function checkOf(column: DeclaredColumn, isText: boolean): (value: unknown) => unknown {
  const checkPresent = checkOfPresent(column, isText);
  return (value) => {
    if (value === null) {
      if (column.optional) return undefined;
      const type = showColumnType({ ...column, optional: true });
      throw new BadValue(null, `there is no value, and the column needs one. Declare it as ${type} to allow that.`);
    }
    if (checkPresent === undefined) return value;
    const checked = checkPresent(value);
    if (!(checked instanceof Misfit)) return checked;
    throw new BadValue(value, `${showValue(value)} ${checked.problem}. Mend the file, or the column's type.`);
  };
}

const HAS_NULL = new Misfit('has a null in it, which only json() allows');

function checkOfPresent(column: DeclaredColumn, isText: boolean): ((value: unknown) => unknown) | undefined {
  const { isList, choices, json } = column;
  if (isList) return (list) => ((list as unknown[]).includes(null) ? HAS_NULL : list);
  if (choices) return (value) => checkedChoice(value, choices);
  if (json && isText) return (text) => jsonValue(text as string, column);
  const schema = json?.schema;
  return schema && ((value) => checkedBySchema(value, schema));
}
