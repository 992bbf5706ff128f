import { KeyNumbers } from './key-numbers.js';
import { standsForItself } from './keys.js';

/** Up to this many, looking through the values is quicker than making a table. */
const FEW = 12;

/** The first of each group of equal values, in first-seen order. It is light enough to have one for every group. */
export class DistinctValues {
  readonly values: unknown[] = [];
  private numbers: KeyNumbers | undefined = undefined;

  add(value: unknown): void {
    const { values } = this;
    if (this.numbers === undefined) {
      if (values.length < FEW && standsForItself(value)) {
        if (!values.includes(value)) values.push(value);
        return;
      }
      this.numbers = new KeyNumbers();
      for (const known of values) this.numbers.add(known);
    }
    if (this.numbers.add(value) === values.length) values.push(value);
  }
}
