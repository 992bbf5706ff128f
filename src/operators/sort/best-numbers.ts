/** The best few numbers of each partition, in one flat array, with the best first. */
export class BestNumbers {
  /** Smaller is better here, and infinity is an empty place. */
  private scores = new Float64Array(64).fill(Infinity);
  private readonly sign: number;

  constructor(
    private readonly count: number,
    isDescending: boolean,
  ) {
    this.sign = isDescending ? -1 : 1;
  }

  /** Adds a number, and gives the worst of its partition's best. That is `NaN` until there are enough. */
  add(partition: number, value: number): number {
    const start = partition * this.count;
    const last = start + this.count - 1;
    if (last >= this.scores.length) this.grow(2 * (last + 1));
    const { scores } = this;
    const score = this.sign * value;
    if (score < (scores[last] as number)) {
      let at = last;
      for (; at > start && score < (scores[at - 1] as number); at--) scores[at] = scores[at - 1] as number;
      scores[at] = score;
    }
    const worst = scores[last] as number;
    return worst === Infinity ? Number.NaN : this.sign * worst;
  }

  private grow(length: number): void {
    const scores = new Float64Array(length).fill(Infinity, this.scores.length);
    scores.set(this.scores);
    this.scores = scores;
  }
}
