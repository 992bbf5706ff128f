import { bind, from } from 'quern';
import { expect, it } from 'vitest';

const words = from(['aa', 'aa', 'aa', 'aa']);
const isDropped = (query) => query.plan().rewrites.some(({ rule }) => rule === 'push-slice-below-map');

it('does not skip a call that moves a sticky regex', () => {
  const sticky = /a/y;
  const held = from([0, 1, 2, 3].map(() => ({ text: 'aa', sticky })));
  const queries = [
    words.map((word) => word.replace(sticky, '-')),
    words.map((word) => word.match(sticky)?.index),
    words.map((word) => sticky.test(word)),
    words.map(bind({ sticky }, (word, given) => word.replace(given.sticky, '-'))),
    held.map((row) => row.text.replace(row.sticky, '-')),
  ];
  for (const query of queries) {
    expect(isDropped(query.skip(1))).toBe(false);
    sticky.lastIndex = 0;
    const all = query.toArray();
    sticky.lastIndex = 0;
    expect(query.skip(1).toArray()).toEqual(all.slice(1));
  }
});

it('does not skip a call that resets a global regex which another step moves', () => {
  const global = /a/g;
  const query = words
    .filter((word) => global.test(word))
    .map((word) => word.replace(global, '-'))
    .skip(3);
  expect(query.toArray()).toEqual(['--']);
});

it('still skips a call whose pattern keeps no position that matters', () => {
  const [text, global] = ['a', /a/g];
  expect(isDropped(words.map((word) => word.replace(/a/y, '-')).skip(1))).toBe(true);
  expect(isDropped(words.map((word) => word.replace(text, '-')).skip(1))).toBe(true);
  expect(isDropped(words.map((word) => word.replace(global, '-')).skip(1))).toBe(true);
});
