import { isMissing } from '../../values/equality.js';
import { ONLY_FIELD, shownFieldsOf } from '../../values/row-fields.js';
import { isNumeric, textsOf } from './cells.js';
import { type Fitted, fit } from './widths.js';

const CELL_WIDTH = 40;
const HEADING_WIDTH = 80;
/** How many names a column's heading may have. This also ends a row that holds itself. */
const MAX_PATH = 3;
const GAP = '  ';

/** The values at one path, by row, and the paths below it in first-seen order. */
interface Branch {
  readonly values: unknown[];
  readonly fields: Map<string, Branch>;
}

interface Column {
  readonly heading: string;
  readonly values: readonly unknown[];
}

/** The first `limit` rows as an aligned table. A last line says if there are more, or none. */
export function tableText(given: readonly unknown[], limit: number): string {
  if (given.length === 0) return '(no rows)';
  const rows = given.slice(0, limit);
  const root: Branch = { values: [], fields: new Map() };
  for (const [position, row] of rows.entries()) spread(root, row, position, 0);

  const columns = columnsOf(root, [], rows.length).map(linesOf);
  const lines =
    columns[0]?.map((_, line) =>
      columns
        .map((cells) => cells[line])
        .join(GAP)
        .trimEnd(),
    ) ?? [];
  return [...lines, ...(given.length > limit ? ['… more rows'] : [])].join('\n');
}

function spread(branch: Branch, value: unknown, position: number, depth: number): void {
  const entries = Object.entries((depth < MAX_PATH && shownFieldsOf(value)) || {});
  if (entries.length === 0) branch.values[position] = value;
  for (const [name, field] of entries) {
    const below = branch.fields.get(name) ?? { values: [], fields: new Map() };
    branch.fields.set(name, below);
    spread(below, field, position, depth + 1);
  }
}

function columnsOf({ values, fields }: Branch, path: readonly string[], length: number): Column[] {
  const nested = withNumbersLast(fields).flatMap(([name, below]) => columnsOf(below, [...path, name], length));
  // An object that some rows lack, as after a left join, needs no column beside those of its fields.
  if (length === 0 || (nested.length > 0 && values.every(isMissing))) return nested;
  const heading = path.length === 0 ? ONLY_FIELD : path.join('.');
  return [{ heading, values: Array.from({ length }, (_, position) => values[position]) }, ...nested];
}

/** JavaScript lists a name such as `2024` ahead of all others, which would put a pivot's cells before its keys. */
function withNumbersLast(fields: Branch['fields']): [string, Branch][] {
  const isWholeNumber = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name);
  const entries = [...fields];
  return [...entries.filter(([name]) => !isWholeNumber(name)), ...entries.filter(([name]) => isWholeNumber(name))];
}

/** The heading, the rule and the cells, all equally wide. A number is never cut. */
function linesOf({ heading, values }: Column): string[] {
  const title = fit(heading, HEADING_WIDTH);
  const cells = textsOf(values).map((text, at) => fit(text, isNumeric(values[at]) ? text.length : CELL_WIDTH));
  const width = cells.reduce((widest, cell) => Math.max(widest, cell.width), title.width);
  const isRightAligned = values.some(isNumeric) && values.every((value) => isMissing(value) || isNumeric(value));
  const padded = (cell: Fitted): string => {
    const space = ' '.repeat(width - cell.width);
    return isRightAligned ? space + cell.text : cell.text + space;
  };
  return [padded(title), '-'.repeat(width), ...cells.map(padded)];
}
