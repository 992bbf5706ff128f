import type { TopLookup } from '../../../planner/plan/lookup.js';
import type { ColumnIndex, Stretch } from '../../columns/column-index.js';

/** Takes the position of a row, and whether that ties with the one before it. Answers whether to go on. */
export type Visitor = (position: number, isTie: boolean) => boolean;

/**
 * Visits the rows of a stretch as a stable sort gives them, so ties keep their input order in both directions. The
 * stretch must not divide a tie. To skip rows takes no time.
 */
export function walk(index: ColumnIndex, within: Stretch, order: TopLookup, skip: number, visit: Visitor): void {
  const border = Math.min(Math.max(index.ordered, within.start), within.end);
  const ordered = { start: within.start, end: border };
  const unordered = { start: border, end: within.end };
  let toSkip = skip;
  for (const part of order.missingFirst ? [unordered, ordered] : [ordered, unordered]) {
    if (!walkPart(index, part, order.descending, toSkip, visit)) return;
    toSkip = Math.max(0, toSkip - (part.end - part.start));
  }
}

function walkPart(index: ColumnIndex, part: Stretch, descending: boolean, skip: number, visit: Visitor): boolean {
  for (let passed = skip; passed < part.end - part.start; ) {
    const ties = index.tiesAt(descending ? part.end - 1 - passed : part.start + passed);
    const ahead = descending ? part.end - ties.end : ties.start - part.start;
    for (let rank = ties.start + passed - ahead; rank < ties.end; rank++) {
      if (!visit(index.positions[rank] as number, rank > ties.start)) return false;
    }
    passed = ahead + ties.end - ties.start;
  }
  return true;
}
