import { mix, onThreads } from './both.mjs';

test('import and require give one Quern', async () => {
  await mix();
  expect(await onThreads()).toEqual([9900, 9900]);
});
