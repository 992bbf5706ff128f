// An application's helpers, in a file that does not import Quern.
export enum Status {
  New = 'new',
  Paid = 'paid',
}

export enum Rank {
  Lowest,
}

export const NONE = 0;
export const VAT = 0.25;
export const limits = { large: 100, nested: { tiny: 10 } };

export const isPaid = (order) => order.status === Status.Paid;
export function gross(net, rate = VAT) {
  return net * (1 + rate);
}
export const isLarge = (order) => gross(order.total) > limits.large;
export const isWorthwhile = (order) => isPaid(order) && isLarge(order);
export const over = (min) => (order) => order.total > min;
export const isEven = (n) => (n === 0 ? true : isOdd(n - 1));
const isOdd = (n) => (n === 0 ? false : isEven(n - 1));

export const pricing = {
  discount: 10,
  net(order) {
    return order.total - this.discount;
  },
  get: (order) => order.id,
};

const seen = new Set();
const remember = (id) => {
  seen.add(id);
  return true;
};
export const isNew = (order) => !seen.has(order.id) && remember(order.id);

export function checked(order) {
  if (order.total < 0) throw new RangeError('negative');
  return order.total;
}
export const masked = (order) => order.id & 1;
export const isOddId = (order) => masked(order) === 1;

export let threshold = 50;
export function raiseThreshold() {
  threshold += 10;
}
