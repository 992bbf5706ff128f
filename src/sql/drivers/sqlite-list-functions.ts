import { showValue } from '../../../planner/show-value.js';
import { isObject } from '../../values/kinds.js';

type Item = string | number | bigint | null;
type Cell = Item | Uint8Array;

/** JSON has no form for these, so they are objects that hold their text. */
function encoded(item: Cell): unknown {
  if (typeof item === 'bigint') return { whole: String(item) };
  if (typeof item !== 'number' || (Number.isFinite(item) && !Object.is(item, -0))) return item;
  return { real: textOf(item) };
}

function decoded(item: unknown): Item {
  if (!isObject(item)) return item as Item;
  const { whole, real } = item as { whole?: string; real?: string };
  return whole === undefined ? Number(real) : BigInt(whole);
}

const textOf = (item: Cell): string => (Object.is(item, -0) ? '-0' : String(item));
const write = (items: readonly Cell[]): string => JSON.stringify(items.map(encoded));
const read = (array: Cell): Item[] => (array === null ? [] : (JSON.parse(String(array)) as unknown[]).map(decoded));

/** A column's JSON, once it is known to be a list of the declared type. */
function checked(stored: Cell, type: Cell): Item {
  if (stored === null) return null;
  let items: unknown;
  try {
    items = JSON.parse(String(stored));
  } catch {
    // It is reported below.
  }
  if (Array.isArray(items) && items.every((item) => item === null || typeof item === type)) return write(items);
  throw new Error(`A column that is declared as '${type}[]' holds ${showValue(stored)}. Store a JSON array of those.`);
}

function splitting(split: (text: string, by: string) => string[]) {
  return (text: Cell = null, by: Cell = ''): Item => (text === null ? null : write(split(String(text), String(by))));
}

/** The functions over lists that the dialect calls, each with `quern_` before its name. */
export function listFunctions(): Record<string, (...cells: Cell[]) => Item> {
  return {
    list_checked: checked,
    list_of: (...items) => write(items),
    list_item: (item = null) => JSON.stringify(encoded(item)),
    // Each row is itself text, so that json_each hands it on unread.
    list_zip(...arrays) {
      const lists = arrays.map(read);
      return JSON.stringify(lists[0]?.map((_, index) => write(lists.map((items) => items[index] ?? null))));
    },
    list_at: (array = null, position = null) => read(array)[Number(position) - 1] ?? null,
    list_contains: (array = null, item = null) => BigInt(read(array).includes(item as Item)),
    list_texts: (array = null) => JSON.stringify(read(array).map((item) => (item === null ? null : textOf(item)))),
    list_concatenate: (array = null) => read(array).join(''),
    list_total(array = null, start = null) {
      const total = read(array).reduce<number>((sum, item) => sum + Number(item), Number(start));
      return Number.isNaN(total) ? 'NaN' : total;
    },
    list_split: splitting((text, separator) => text.split(separator)),
    list_split_by_regex: splitting((text, pattern) => text.split(new RegExp(pattern, 'u'))),
    list_characters: splitting((text) => [...text]),
  };
}
