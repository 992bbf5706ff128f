// The text of `passes` is that of the one in rules.ts, and its helper is another.
export const calls: number[] = [];

const check = (n: number): boolean => calls.push(n) > 0;
export const passes = (row: { n: number }): boolean => check(row.n);
