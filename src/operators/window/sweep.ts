import type { Frames } from './frames.js';

/** Follows the positions that are in a moving frame. They leave in the order in which they entered. */
export interface Follower {
  enter(position: number): void;
  leave(position: number): void;
}

/** Moves through the frames, and lists what `result` gives at each. Every position must be in some frame. */
export function sweep<Result>({ starts, ends, targets }: Frames, follower: Follower, result: () => Result): Result[] {
  const column = new Array<Result>(targets.length);
  let from = 0;
  let reached = 0;
  for (let frame = 0; frame < targets.length; frame++) {
    while (from < (starts[frame] as number)) follower.leave(from++);
    while (reached < (ends[frame] as number)) follower.enter(reached++);
    column[targets[frame] as number] = result();
  }
  return column;
}
