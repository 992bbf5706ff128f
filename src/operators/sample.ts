import { type Args, argument } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { selectRank } from '../collectors/select-rank.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

// Each row draws a ticket, which is a hash of the seed and the row's position, and the lowest tickets win. SQL computes
// the same hash, so one seed gives one sample wherever it runs. Changing it changes every seeded sample.

/** Both are below 2^31, so that their product with 32 bits fits the integers of a database. */
export const MULTIPLIERS = [0x21f0aaad, 0x735a2d97] as const;
export const SHIFT = 15;
export const WORD = 2 ** 32;

/** Two words of 32 bits: one is added to the position, and the other halfway through the hash. */
export type Salts = readonly [number, number];

/** No two of 2^32 positions in a row get the same ticket, since each step here can be undone. */
function ticketOf(position: number, first: number, second: number): number {
  let bits = Math.imul((position + first) | 0, MULTIPLIERS[0]);
  bits = Math.imul(bits ^ (bits >>> SHIFT), MULTIPLIERS[1]);
  bits = Math.imul(((bits ^ (bits >>> SHIFT)) + second) | 0, MULTIPLIERS[0]);
  return Math.imul(bits ^ (bits >>> SHIFT), MULTIPLIERS[1]) >>> 0;
}

/** Near seeds give unrelated salts. A seed is a safe integer. */
export function saltsOf(seed: number): Salts {
  const [low, high] = [seed | 0, Math.floor(seed / WORD) | 0];
  return [ticketOf(low, 1, high), ticketOf(high, 2, low)];
}

/** Holds the rows that may still be in a sample, in input order: at most twice as many as it needs, or a few. */
export class Sampler {
  private readonly size: number;
  private readonly first: number;
  private second: number;
  /** It wraps after 2^32 rows, and then `second` moves on. */
  private position = 0;
  private ticket = 0;
  /** The ticket to beat. */
  private cutoff: number;
  private readonly held: unknown[] = [];
  private readonly tickets: number[] = [];

  constructor({ size, seed }: NodeOf<'sample'>, args: Args) {
    this.size = argument<number>(size, args);
    const [first, second] = saltsOf(seed ? argument<number>(seed, args) : Math.floor(Math.random() * 2 ** 53));
    this.first = first | 0;
    this.second = second | 0;
    this.cutoff = this.size === 0 ? 0 : WORD;
  }

  /** Draws for the next row. If it says so, that row must be given to `hold`. */
  draws(): boolean {
    this.position = (this.position + 1) | 0;
    if (this.position === 0) this.second = (this.second + 1) | 0;
    const ticket = ticketOf(this.position, this.first, this.second);
    if (ticket >= this.cutoff) return false;
    this.ticket = ticket;
    return true;
  }

  hold(row: unknown): void {
    this.tickets.push(this.ticket);
    if (this.held.push(row) >= 2 * this.size + 16) this.dropLosers();
  }

  rows(): unknown[] {
    if (this.held.length > this.size) this.dropLosers();
    return this.held;
  }

  private dropLosers(): void {
    const { held, tickets, size } = this;
    const selected = new Float64Array(tickets);
    selectRank(selected, selected.length, size - 1);
    const cutoff = selected[size - 1] as number;
    // Of rows that tie with the last winner, the earliest stay.
    let ties = selected.subarray(0, size).filter((ticket) => ticket === cutoff).length;
    let kept = 0;
    for (let index = 0; index < held.length; index++) {
      const ticket = tickets[index] as number;
      if (ticket > cutoff || (ticket === cutoff && ties-- <= 0)) continue;
      held[kept] = held[index];
      tickets[kept++] = ticket;
    }
    held.length = kept;
    tickets.length = kept;
    this.cutoff = cutoff;
  }
}

export function sample(node: NodeOf<'sample'>, { args }: OperatorContext): RowOperator {
  const sampler = new Sampler(node, args);
  return operator(
    (row) => {
      if (sampler.draws()) sampler.hold(row);
      return NONE;
    },
    { flush: () => new ArrayFeed(sampler.rows()) },
  );
}
