import { from } from 'quern';
import { expect, it } from 'vitest';
import { isActive } from './rules.js';

it('moves', () => {
  const q = from([{ active: true, age: 20, n: 1 }])
    .orderBy('n')
    .filter((user) => isActive(user));
  expect(q.plan().rewrites).toHaveLength(1);
});
