import { Keys } from '../../values/keys.js';
import type { Code } from './code.js';

/** The names of a `Map` and of the `Keys` that give it Quern's equality. A compound key nests a `Map` for each part. */
export interface KeyedTable {
  readonly map: string;
  readonly keys: string;
}

/**
 * Declares an empty table.
 * @example const groups = newKeyedTable(code);
 */
export function newKeyedTable(code: Code): KeyedTable {
  return { map: code.value('map', 'new Map()'), keys: code.value('keys', code.create(Keys)) };
}

/**
 * Writes a look-up, and gives the name of the entry. `create` writes what makes a new entry, and gives its text.
 * @example const group = findOrAdd(code, groups, [key], () => '{ count: 0 }');
 */
export function findOrAdd(code: Code, table: KeyedTable, parts: readonly string[], create: () => string): string {
  return parts.reduce((map, part, position) => {
    const isOwnKey = `typeof ${part} !== 'object' && ${part} !== undefined`;
    const key = code.value('key', `${isOwnKey} ? ${part} : ${table.keys}.canonical(${part})`);
    const entry = code.variable('entry', `${map}.get(${key})`);
    code.block(`if (${entry} === undefined)`, () => {
      code.line(`${entry} = ${position === parts.length - 1 ? create() : 'new Map()'};`);
      code.line(`${map}.set(${key}, ${entry});`);
    });
    return entry;
  }, table.map);
}
