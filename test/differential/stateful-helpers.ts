// Helpers whose calls look innocent, as in `r => post(r.a)`, and have state or effects that no callback's text shows.
import { snapshot } from './snapshot.js';

/** Makes them afresh for one run. `inputs` are the lists of rows that its sources read. */
export function statefulHelpers({ log, variables, inputs }) {
  const known = new Set();
  let balance = 0;
  let previous = null;

  class Account {
    balance = 3;
    take(amount = 1) {
      this.balance = (this.balance + 4 - amount) % 4;
      return log('take', this.balance);
    }
    audit() {
      return log('audit', this.balance);
    }
    /** The only method without an effect. */
    worth() {
      return this.balance * 2;
    }
  }
  const accounts = [new Account(), new Account()];

  return {
    /** Many rows hold the same one. */
    account: (number) => accounts[number],
    /** Its methods have standard names, and take arguments that the standard ones do not. */
    store: { get: ({ key }) => log('get', key), map: (items, fn) => items.map((item) => fn(item)) },
    isNew(value) {
      const text = snapshot(log('isNew', value));
      return !known.has(text) && Boolean(known.add(text));
    },
    post(amount) {
      balance = (balance + (Number(log('post', amount)) || 1)) % 5;
      return balance;
    },
    /** Changes a variable that other callbacks read. */
    tick(value) {
      log('tick', variables.ticks++);
      return value;
    },
    /** Has no effect, and reads a variable that others change. */
    plusTicks: (number) => (number + variables.ticks) % 3,
    /** Changes the object that it was given the time before. */
    bumpPrevious(object, name) {
      if (previous) previous.object[previous.name]++;
      previous = { object, name };
      return object[name];
    },
    /** Changes every row of every source, though it is given none. */
    bumpAll(value) {
      for (const row of new Set(inputs.flat())) if (typeof row?.a === 'number') row.a = (row.a + 1) % 4;
      return value;
    },
  };
}
