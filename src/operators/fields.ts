import type { NodeOf } from '../../planner/plan/node.js';
import { namedKeyReader } from '../expressions/key-reader.js';
import type { Feed } from '../feeds/feed.js';
import { MappedFeed } from '../feeds/sync-feeds.js';
import { isEnumerable, needsView, setField } from '../values/fields.js';
import { copierOf, fieldPicker, ownsItsRows } from './copy-row.js';
import { copyHiddenFields } from './hidden-fields.js';
import { renamedView, viewWith } from './instance-view.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';
import { windowColumns } from './window/columns.js';

type Fields = Record<PropertyKey, unknown>;

/** A new row with the named fields, `undefined` where absent. */
export function select({ names }: NodeOf<'select'>): RowOperator {
  return operator(fieldPicker(names));
}

/** A copy without the named fields. */
export function omit({ names, step }: NodeOf<'omit'>): RowOperator {
  return renaming(new Map(names.map((name) => [name, undefined])), step);
}

/** A copy with some fields under other names. A field that is renamed onto replaces any other of that name. */
export function rename({ renames, step }: NodeOf<'rename'>): RowOperator {
  const replaced = renames.map(({ to }) => [to, undefined] as const);
  return renaming(new Map([...replaced, ...renames.map(({ from, to }) => [from, to] as const)]), step);
}

/** Copies each field in its place, under its new name if it has one. A new name of `undefined` drops it. */
function renaming(newNames: ReadonlyMap<string, string | undefined>, step: string): RowOperator {
  return operator((row) => {
    if (needsView(row, step)) return renamedView(row as object, newNames);
    const copy: Fields = {};
    const names = Object.keys(row as Fields);
    for (const name of names) {
      const newName = newNames.has(name) ? newNames.get(name) : name;
      if (newName !== undefined) setField(copy, newName, (row as Fields)[name]);
    }
    for (const symbol of Object.getOwnPropertySymbols(row)) {
      if (isEnumerable(row as Fields, symbol)) copy[symbol] = (row as Fields)[symbol];
    }
    copyHiddenFields(row as Fields, names.length, copy, newNames);
    return copy;
  });
}

/** A copy with more fields, all computed from the input row. */
export function extend(node: NodeOf<'extend'>, { args }: OperatorContext): RowOperator {
  const { fields, step } = node;
  const copyOf = copierOf(node);
  const isOwner = ownsItsRows(node);
  const names = fields.map(({ name }) => name);
  const valuesOf = namedKeyReader(fields, args);
  return operator((row) => {
    const isInstance = needsView(row, step);
    const values = valuesOf(row);
    if (isInstance) return viewWith(row as object, names, values);
    const copy = isOwner ? (row as object) : copyOf(row);
    fields.forEach(({ name }, position) => {
      setField(copy, name, values[position]);
    });
    return copy;
  });
}

/** Holds every row, and gives copies in the same order with the window's columns. */
export function window(node: NodeOf<'window'>, { args }: OperatorContext): RowOperator {
  const rows: unknown[] = [];
  let hasInstances = false;
  const copyOf = copierOf(node);
  const flush = (): Feed => {
    const columns = windowColumns(node, rows, args);
    const names = node.columns.map(({ name }) => name);
    return new MappedFeed(rows, (row, index) => {
      if (hasInstances && needsView(row, node.step)) {
        return viewWith(
          row as object,
          names,
          columns.map((column) => column[index]),
        );
      }
      const copy = copyOf(row);
      node.columns.forEach(({ name }, position) => {
        setField(copy, name, columns[position]?.[index]);
      });
      return copy;
    });
  };
  return operator(
    (row) => {
      if (needsView(row, node.step)) hasInstances = true;
      rows.push(row);
      return NONE;
    },
    { flush },
  );
}
