import { KeyedMap } from '../../values/keyed-tables.js';
import type { Code } from './code.js';

/**
 * The text that makes an empty table. A compound key nests one for each part.
 * @example const groups = code.value('table', newKeyedTable(code));
 */
export function newKeyedTable(code: Code): string {
  return code.create(KeyedMap);
}

/**
 * Writes a look-up, and gives the name of the entry. `create` writes what makes a new entry, and gives its text.
 * @example const group = findOrAdd(code, groups, [key], () => '{ count: 0 }');
 */
export function findOrAdd(code: Code, table: string, parts: readonly string[], create: () => string): string {
  return parts.reduce((level, part, position) => {
    const entry = code.variable('entry', `${level}.get(${part})`);
    code.block(`if (${entry} === undefined)`, () => {
      code.line(`${entry} = ${position === parts.length - 1 ? create() : newKeyedTable(code)};`);
      code.line(`${level}.set(${part}, ${entry});`);
    });
    return entry;
  }, table);
}
