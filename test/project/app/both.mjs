import * as quern from 'quern';
import * as files from 'quern/node';
import * as sql from 'quern/sql';
import across from './across.cjs';
import required from './required.cjs';

const imported = { ...quern, ...files, ...sql };

/** Mixes what `import` gives with what `require` gives. */
export async function mix() {
  await across(imported, required);
  await across(required, imported);
}

/** Gives a sum from worker threads through each, or else the error. */
export function onThreads() {
  const sum = ({ range }) =>
    range(0, 100)
      .parallel({ workers: 1 })
      .map((n) => n * 2)
      .sum();
  return Promise.all([sum(imported), sum(required)]).catch((error) => `${error.code} ${error.message}`);
}
