import { literalKey, setField } from '../values/fields.js';
import { type Column, cellOf, NULL, PRESENT, type Store } from './column.js';

/** Makes the row at a position, as a new plain object. */
export type RowMaker = (position: number) => object;

/** The compiler's `createFunction`, which this layer cannot import. */
export type CreateFunction = (parameters: string[], body: string) => ((...args: unknown[]) => unknown) | undefined;

/** Rows of many layouts each have too few rows to repay their code. */
const MAX_GENERATED_LAYOUTS = 32;
const MAX_GENERATED_FIELDS = 1000;

const generatedMakers = new WeakMap<Store, RowMaker>();

/** The function that makes a store's rows. With `createFunction` it is generated, once for each store. */
export function rowMakerOf(store: Store, createFunction?: CreateFunction): RowMaker {
  if (createFunction === undefined) return makerByLayout(store, undefined);
  let maker = generatedMakers.get(store);
  if (maker === undefined) {
    maker = makerByLayout(store, createFunction);
    generatedMakers.set(store, maker);
  }
  return maker;
}

function makerByLayout({ columns, layouts }: Store, createFunction: CreateFunction | undefined): RowMaker {
  if (layouts === undefined) return generatedMaker(columns, createFunction) ?? plainMaker(columns);
  const { codes, fields } = layouts;
  const makers = new Map<number, RowMaker>();
  return (position) => {
    const code = codes[position] as number;
    let maker = makers.get(code);
    if (maker === undefined) {
      const own = (fields[code] as readonly number[]).map((place) => columns[place] as Column);
      if (makers.size >= MAX_GENERATED_LAYOUTS) return plainRow(own, position);
      maker = generatedMaker(own, createFunction) ?? plainMaker(own);
      makers.set(code, maker);
    }
    return maker(position);
  };
}

function plainMaker(columns: readonly Column[]): RowMaker {
  return (position) => plainRow(columns, position);
}

function plainRow(columns: readonly Column[], position: number): object {
  const row = {};
  for (const column of columns) setField(row, column.name, cellOf(column, position));
  return row;
}

function generatedMaker(columns: readonly Column[], createFunction: CreateFunction | undefined): RowMaker | undefined {
  if (createFunction === undefined || columns.length > MAX_GENERATED_FIELDS) return undefined;
  const arrays = columns.map(
    (_, n) =>
      `const column${n} = columns[${n}], { values: values${n}, gaps: gaps${n}, dictionary: texts${n} } = column${n};`,
  );
  const fields = columns.map((column, n) => `${literalKey(column.name)}: ${cellCode(column, n)}`);
  const body = `${arrays.join('\n')}\nreturn (at) => ({ ${fields.join(', ')} });`;
  return createFunction(['columns', 'cellOf'], body)?.(columns, cellOf) as RowMaker | undefined;
}

function cellCode(column: Column, n: number): string {
  const value = valueCode(column, n);
  if (column.gaps === undefined) return value;
  return `gaps${n}[at] === ${PRESENT} ? ${value} : gaps${n}[at] === ${NULL} ? null : undefined`;
}

function valueCode(column: Column, n: number): string {
  const stored = `values${n}[at]`;
  switch (column.kind) {
    case 'date':
      return `new Date(${stored})`;
    case 'boolean':
      return `${stored} === 1`;
    case 'text':
      return `texts${n}[${stored}]`;
    case 'kept':
      return column.copies ? `cellOf(column${n}, at)` : stored;
    default:
      return stored;
  }
}
