import { mix, onThreads } from './both.mjs';

mix()
  .then(onThreads)
  .then((sums) => console.log(String(sums)));
