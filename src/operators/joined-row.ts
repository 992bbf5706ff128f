import { needsView, setField } from '../values/fields.js';
import { viewWith } from './instance-view.js';

/** A function that makes a join's result: a copy or a view of the left row, with `right` in the field `name`. */
export function rowJoiner(
  step: string,
  name: string,
  copyOf: (row: unknown) => object,
): (left: unknown, right: unknown) => object {
  return (left, right) => {
    if (needsView(left, step)) return viewWith(left as object, [name], [right]);
    const copy = copyOf(left);
    setField(copy, name, right);
    return copy;
  };
}
