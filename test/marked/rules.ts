// Helpers in a file that does not import Quern.
export enum Status {
  Open = 'open',
  Paid = 'paid',
}

export const isPaid = (order: { status: Status }): boolean => order.status === Status.Paid;

export function isActive(user: { active: boolean; age: number }): boolean {
  return user.active && isAdult(user);
}

function isAdult(user: { age: number }): boolean {
  return user.age >= 18;
}

export const atLeast = (min: number) => (order: { total: number }) => order.total >= min;

let lastId = 0;
export const nextId = (): number => ++lastId;

const check = (n: number): boolean => n > 1;
export const passes = (row: { n: number }): boolean => check(row.n);

export let currentRule = (row: { n: number }): boolean => row.n > 0;
export function setRule(rule: typeof currentRule): void {
  currentRule = rule;
}
