/** The choices for one part of a program, all drawn from one number that fast-check picked. */
export class Dice {
  constructor(private state: number) {}

  /** A whole number from 0 up to, not including, `bound`. */
  below(bound: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }

  /** Between `least` and `most` different items, as far as there are that many. */
  some<T>(items: readonly T[], least: number, most: number): T[] {
    return this.shuffled(items).slice(0, least + this.below(most - least + 1));
  }

  times<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  /** Calls one of the options, chosen by weight. A weight may be `false`, for an option that does not apply. */
  choose<T>(...options: [weight: unknown, make: () => T][]): T {
    const weights = options.map(([weight]) => Number(weight || 0));
    let left = this.below(weights.reduce((a, b) => a + b));
    let at = 0;
    while (left >= weights[at]) left -= weights[at++];
    return options[at][1]();
  }
}
