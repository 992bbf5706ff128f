import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldText, holdsWord } from '../../src/values/folded-text.js';

it('finds a word in place just where it is in the folded text', () => {
  const letter = fc.constantFrom(...'aAsSzZ@[`{=eÉßİ\u0301\u0338\u212aか\u3099😀');
  const textOf = (maxLength) => fc.string({ unit: letter, maxLength });
  let found = 0;
  fc.assert(
    fc.property(textOf(12), textOf(2), (text, given) => {
      const word = foldText(given);
      fc.pre(word !== '');
      const expected = foldText(text).includes(word);
      found += Number(expected);
      return holdsWord(text, word) === expected;
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(found).toBeGreaterThan(200);
});
