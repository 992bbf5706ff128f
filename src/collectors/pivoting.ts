import { type Args, argument } from '../../planner/expr/param.js';
import type { PivotingSpec } from '../../planner/plan/collector-spec.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { setField } from '../values/fields.js';
import { KeyedMap } from '../values/keyed-tables.js';
import { mayHoldInstance, refuseLookalikes } from '../values/lookalikes.js';
import { type Accumulator, partialOf } from './accumulator.js';

/** By a cell's place. A cell has no state until it has a row. */
type Cells = ({ state: unknown } | undefined)[];

/** A function that gives the place of the cell for a value, if that is listed. */
export function cellFinder(cells: PivotingSpec['cells'], args: Args): (value: unknown) => number | undefined {
  const values = cells.map(({ value }) => argument(value, args));
  const places = new KeyedMap<number>();
  for (const [place, value] of values.entries()) places.set(value, place);
  const sample = values.find((value) => value !== null);
  return (value) => {
    const place = places.get(value);
    if (place === undefined && mayHoldInstance(value)) refuseLookalikes('pivot', value, sample);
    return place;
  };
}

/** An object with what `downstream` makes of the rows of each listed value. Other rows are passed over. */
export function pivoting(
  by: Evaluator,
  listed: PivotingSpec['cells'],
  downstream: Accumulator,
  args: Args,
): Accumulator<Cells> {
  const placeOf = cellFinder(listed, args);
  const cellAt = (cells: Cells, place: number): { state: unknown } => {
    cells[place] ??= { state: downstream.create() };
    return cells[place];
  };

  const { merge } = downstream;
  return {
    create: () => new Array(listed.length),
    add(cells, row) {
      const place = placeOf(by(row));
      if (place === undefined) return cells;
      const cell = cellAt(cells, place);
      cell.state = downstream.add(cell.state, row);
      return cells;
    },
    finish(cells) {
      const results = {};
      for (const [place, { name }] of listed.entries()) {
        setField(results, name, downstream.finish(cellAt(cells, place).state));
      }
      return results;
    },
    merge:
      merge &&
      ((cells, later: [number, unknown][]) => {
        for (const [place, partial] of later) {
          const cell = cellAt(cells, place);
          cell.state = merge(cell.state, partial);
        }
        return cells;
      }),
    toPartial: (cells) => cells.flatMap((cell, place) => (cell ? [[place, partialOf(downstream, cell.state)]] : [])),
  };
}
