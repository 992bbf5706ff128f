// Functions that the tests' workers load with imported().
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, threadId, workerData } from 'node:worker_threads';
import Decimal from 'decimal.js';

const PRIMES = [2, 3, 5, 7, 11, 13];

export const isSmallPrime = (n) => PRIMES.includes(n);
export const negate = (n) => -n;
export const times = (n, { factor }) => n * factor;
export const priced = (n) => ({ price: new Decimal(n).div(10) });
export const emptyList = () => [];
export const notAFunction = 3;

/** Waits until two threads are inside it, which they can only be if they run at once. */
export function meet(_row, { arrived }) {
  Atomics.add(arrived, 0, 1);
  while (Atomics.load(arrived, 0) < 2);
  return threadId;
}

/** Never ends for a row past the first, and shows that it is running. Row 0 waits until another is. */
export function spin(n, { beats }) {
  while (n > 0) Atomics.add(beats, 0, 1);
  while (Atomics.load(beats, 0) === 0);
  return n;
}

export function postToParent(n) {
  parentPort.postMessage({ rows: ['not a row'], problems: [] });
  return n;
}

export function typeOfWorkerData() {
  return typeof workerData;
}

export function exitAt50(n) {
  if (n === 50) process.exit(3);
  return n;
}

export function failLater(n) {
  setTimeout(() => {
    throw new Error('uncaught in a timer');
  });
  return new Promise(() => [n]);
}

/** Leaves a timer behind, which crashes the thread once `cue` is set. */
export function leaveTimer(n, { cue, thrown }) {
  setInterval(() => {
    if (Atomics.load(cue, 0) !== 0) throw thrown;
  }, 1);
  return n;
}

/** Shows that it has started, and goes on until well after `cue` is set. */
export async function outlastCue(n, { started, cue }) {
  Atomics.store(started, 0, 1);
  while (Atomics.load(cue, 0) === 0) await sleep(1);
  await sleep(300);
  return [n];
}

class OutOfStock extends RangeError {
  name = 'OutOfStock';
}

export function throwCustom(n) {
  const error = new OutOfStock(`item ${n}`, { cause: new TypeError('the cause') });
  throw Object.assign(error, { item: { id: n }, retry: () => n });
}
