/** What is wrong with Arrow data, as a clause: "a buffer is too short". `fromArrow` words the error. */
export class Damage extends Error {}

export function ensure(isSound: boolean, problem: string): asserts isSound {
  if (!isSound) throw new Damage(problem);
}
