// Puts lists, maps and structs together again from the levels of their leaves.
import { showValue } from '../../../../planner/show-value.js';
import { setField } from '../../../values/fields.js';
import type { LeafCursor } from './cursor.js';
import { BadValue } from './faults.js';
import type { FileType, Leaf } from './schema.js';

/** Gives the next value, and leaves the cursor of each of its leaves after it. */
export type Read = () => unknown;

type CursorOf = (leaf: Leaf) => LeafCursor;

export function readerOf(type: FileType, cursorOf: CursorOf): Read {
  const cursors = type.leaves.map(cursorOf);
  const first = cursors[0] as LeafCursor;
  if (type.form === 'leaf') return () => first.take();

  const skip = (): void => {
    for (const cursor of cursors) cursor.skip();
  };
  const listReader = (readItem: Read) => (): unknown[] => {
    if (first.definition === type.definition) {
      skip();
      return [];
    }
    const items = [readItem()];
    while (first.repetition > type.repetition) items.push(readItem());
    return items;
  };

  let readPresent: Read;
  if ('fields' in type) {
    const fields = type.fields.map(({ name, type }) => ({ name, read: readerOf(type, cursorOf) }));
    readPresent = () => {
      const struct = {};
      for (const { name, read } of fields) setField(struct, name, read());
      return struct;
    };
  } else if (type.form === 'map' && 'fields' in type.item) {
    const [readKey, readValue] = type.item.fields.map(({ type }) => readerOf(type, cursorOf)) as [Read, Read];
    const readEntries = listReader(() => [readKey(), readValue()]);
    readPresent = () => mapOf(readEntries() as [unknown, unknown][]);
  } else {
    readPresent = listReader(readerOf(type.item, cursorOf));
  }
  return () => {
    if (first.definition >= type.definition) return readPresent();
    skip();
    return null;
  };
}

function mapOf(entries: readonly [unknown, unknown][]): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (const [key, value] of entries) {
    if (map.has(key)) throw new BadValue(key, `a map has the key ${showValue(key)} twice. Leave the column out.`);
    map.set(key, value);
  }
  return map;
}
