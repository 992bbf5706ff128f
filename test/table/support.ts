import { QuernError } from 'quern';
import { expect } from 'vitest';
import { storeOf } from '../../src/columns/store-of.js';

export const columnOf = (held, name) => storeOf(held).columns.find((column) => column.name === name);

export function expectError(action, code, message) {
  let error: unknown;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(QuernError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
}
