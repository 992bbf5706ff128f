// Inputs that are open before their turn comes.
import { createReadStream } from 'node:fs';
import { lines, parquet } from 'quern/files';
import { expect, test, vi } from 'vitest';
import { freshPath, save } from '../node/files.js';

function endless(text = 'a line\n') {
  const cancel = vi.fn();
  const pull = (controller) => controller.enqueue(new TextEncoder().encode(text));
  return { cancel, stream: new ReadableStream({ pull, cancel }) };
}

test('an early stop gives up the inputs that were not reached', async () => {
  const [first, second] = [endless(), endless()];
  const third = createReadStream(save('b\n'));
  expect(
    await lines([first.stream, new Response(second.stream), third])
      .limit(1)
      .toArray(),
  ).toEqual(['a line']);
  expect([first.cancel.mock.calls.length, second.cancel.mock.calls.length, third.destroyed]).toEqual([1, 1, true]);
});

test('a failed response gives up those before and after it', async () => {
  const [first, last] = [endless(), endless()];
  const responses = [new Response(first.stream), new Response('', { status: 404 }), new Response(last.stream)];
  await expect(lines(responses).count()).rejects.toMatchObject({ code: 'FILE_ACCESS', value: 404 });
  expect([first.cancel.mock.calls.length, last.cancel.mock.calls.length]).toEqual([1, 1]);
});

test('a file that is not Parquet gives up the next', async () => {
  const { stream, cancel } = endless();
  await expect(parquet([new Blob(['a,b\n']), stream]).count()).rejects.toThrow('Parquet');
  expect(cancel).toHaveBeenCalledOnce();
});

test('a response that comes after an abort is given up', async () => {
  const { stream, cancel } = endless();
  const controller = new AbortController();
  const late = () => {
    controller.abort();
    return new Promise((resolve) => setTimeout(resolve, 5, new Response(stream)));
  };
  await expect(lines(late).options({ signal: controller.signal }).count()).rejects.toThrow(/abort/i);
  await vi.waitFor(() => expect(cancel).toHaveBeenCalledOnce());
});

test('a Node stream that fails before its turn does not end the process', async () => {
  const absent = createReadStream(freshPath());
  async function* first() {
    await new Promise((resolve) => absent.on('close', resolve));
    yield 'a line\n';
  }
  await expect(lines([first(), absent]).count()).rejects.toMatchObject({ code: 'FILE_ACCESS', file: 'stream 2' });
});

test('a source may fill one buffer again and again', async () => {
  async function* refilled() {
    const buffer = Buffer.alloc(4);
    for (const piece of ['firs', 't\nse', 'cond']) yield buffer.fill(piece);
  }
  expect(await lines(refilled()).toArray()).toEqual(['first', 'second']);
});
