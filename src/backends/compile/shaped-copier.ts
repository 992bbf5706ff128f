import { copyRow } from '../../operators/copy-row.js';
import { setField } from '../../values/fields.js';
import { quote } from './code.js';
import { createFunction } from './create-function.js';
import { literalOf } from './rows.js';

type Copy = (row: object, ...values: unknown[]) => object;

/** How many rows are copied in the general way before a shape is learned. The wait grows each time. */
const FIRST_WAIT = 200;

/** V8 keeps the fields of a wider object in a dictionary, where a literal gains nothing. */
const MAX_FIELDS = 100;

/**
 * Copies rows whole and sets some fields, for one place in compiled code. Most rows there have the same fields, and an
 * object literal copies those several times as fast as `copyRow`. Any other row still goes to `copyRow`.
 */
export class ShapedCopier {
  /** Takes a row and a value for each added name. */
  copy: Copy;

  private misses = 0;
  private wait = FIRST_WAIT;

  constructor(private readonly added: readonly string[]) {
    this.copy = this.copyAny;
  }

  private readonly copyAny: Copy = (row, ...values) => {
    if (++this.misses >= this.wait) this.learn(Object.keys(row));
    const copy = copyRow(row);
    for (let position = 0; position < values.length; position++) {
      setField(copy, this.added[position] as string, values[position]);
    }
    return copy;
  };

  private learn(names: readonly string[]): void {
    this.wait *= 8;
    if (names.length > MAX_FIELDS) return;
    const values = this.added.map((_name, position) => `value${position}`);
    const parameters = ['row', ...values].join(', ');
    const fields = new Map([
      ...names.map((name) => [name, `row[${quote(name)}]`] as const),
      ...this.added.map((name, position) => [name, values[position] as string] as const),
    ]);
    const text = `return function copy(${parameters}) {
      let count = 0;
      for (const name in row) {
        if (name !== names[count++] || !Object.prototype.hasOwnProperty.call(row, name)) return copyAny(${parameters});
      }
      const hasNoOthers = Object.getOwnPropertyNames(row).length === count && Object.getOwnPropertySymbols(row).length === 0;
      return count === ${names.length} && hasNoOthers ? ${literalOf(fields)} : copyAny(${parameters});
    };`;
    this.copy = (createFunction(['names', 'copyAny'], text)?.(names, this.copyAny) as Copy | undefined) ?? this.copyAny;
  }
}
