import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import * as files from 'quern/files';
import * as node from 'quern/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inputOf } from '../../src/files/input/resolve.js';
import { NODE } from '../../src/node/platform.js';
import { save } from '../node/files.js';

const TEXT = 'id,name\n1,Zoë 😀\n2,Ada\n';
const ROWS = [
  { id: '1', name: 'Zoë 😀' },
  { id: '2', name: 'Ada' },
];

const streamOf = (chunks, more = {}) => {
  const left = [...chunks];
  const pull = (controller) => (left.length > 0 ? controller.enqueue(left.shift()) : controller.close());
  return new ReadableStream({ pull, ...more });
};
const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

const REUSABLE = {
  'a Blob': (bytes) => new Blob([bytes]),
  'a File': (bytes) => new File([bytes], 'people.csv'),
  'a view': (bytes) => Buffer.concat([Buffer.from('xx'), bytes, Buffer.from('yy')]).subarray(2, -2),
  'an ArrayBuffer': (bytes) => new Uint8Array(bytes).buffer,
  'a promise': async (bytes) => new Blob([bytes]),
  'a function': (bytes) => () => streamOf([bytes]),
  'an async function': (bytes) => async () => new Response(bytes),
};
const ONE_SHOT = {
  'a Response': (bytes) => new Response(bytes),
  'a web stream': (bytes) => streamOf(byteByByte(bytes)),
  'a Node stream': (bytes) => Readable.from(byteByByte(bytes)),
  'a function that gives the same stream': (bytes) => {
    const stream = streamOf([bytes]);
    return () => stream;
  },
};

let address = '';
const server = createServer((request, response) => {
  if (request.url.startsWith('/people.csv')) response.end(TEXT);
  else if (request.url === '/cut.csv')
    response.writeHead(200, { 'content-length': 99 }).write(TEXT, () => response.destroy());
  else response.writeHead(404).end('id\n404\n');
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  address = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

describe.each(Object.entries({ 'quern/files': files, 'quern/node': node }))('%s', (_, { csv, jsonLines, lines }) => {
  test.each(Object.entries({ ...REUSABLE, ...ONE_SHOT }))('reads %s, plain, gzipped or in UTF-16', async (_, make) => {
    for (const bytes of [Buffer.from(TEXT), gzipSync(TEXT), gzipSync(Buffer.from(`\uFEFF${TEXT}`, 'utf16le'))]) {
      expect(await csv(make(bytes)).toArray()).toEqual(ROWS);
    }
    expect(await jsonLines(make(Buffer.from('1\n2'))).toArray()).toEqual([1, 2]);
    expect(await lines(make(Buffer.of(0x80)), { encoding: 'windows-1252' }).toArray()).toEqual(['€']);
    expect(await lines(make(Buffer.of())).toArray()).toEqual([]);
  });

  test.each(Object.entries(REUSABLE))('reads %s again', async (_, make) => {
    const query = csv(make(Buffer.from(TEXT)));
    expect([await query.limit(1).count(), await query.concat(query).count()]).toEqual([1, 4]);
  });

  test.each(Object.entries(ONE_SHOT))('refuses to read %s again', async (_, make) => {
    const input = make(Buffer.from(TEXT));
    expect(csv(input).explain()).toContain('csv');
    expect(await csv(input).limit(1).count()).toBe(1);
    await expect(lines(input).count()).rejects.toMatchObject({ code: 'SOURCE_CONSUMED' });
  });

  test('refuses a response that the program has read', async () => {
    const response = new Response(TEXT);
    await response.text();
    await expect(csv(response).count()).rejects.toMatchObject({ code: 'SOURCE_CONSUMED' });
  });

  test('reads a stream of text, even if it is cut within a character', async () => {
    expect(await csv(streamOf(TEXT.split('')), { encoding: 'latin1' }).toArray()).toEqual(ROWS);
  });

  test('reads a download, names it without its query, and counts its bytes', async () => {
    let last = {};
    const options = { onProgress: (progress) => (last = progress), columns: { name: 'number' } };
    await expect(csv(() => fetch(`${address}/people.csv?token=secret`), options).toArray()).rejects.toMatchObject({
      file: `${address}/people.csv`,
      line: 2,
    });
    expect(last).toEqual({ bytesRead: Buffer.byteLength(TEXT), totalBytes: Buffer.byteLength(TEXT) });
  });

  test('takes neither an error page nor a broken download for the data', async () => {
    await expect(csv(fetch(`${address}/absent.csv`)).count()).rejects.toMatchObject({
      code: 'FILE_ACCESS',
      message: expect.stringContaining('404 Not Found'),
    });
    await expect(csv(fetch(`${address}/cut.csv`)).count()).rejects.toMatchObject({ code: 'FILE_ACCESS' });
  });

  test('inflates a large file, and refuses one that is cut or damaged', async () => {
    const bytes = gzipSync(Array.from({ length: 200_000 }, (_, index) => `${index}\n`).join(''));
    expect(await jsonLines(bytes).sum()).toBe(19_999_900_000);
    const wrongSum = Buffer.from(bytes).fill(0, bytes.length - 8, bytes.length - 4);
    for (const bad of [bytes.subarray(0, -1), bytes.subarray(0, 9000), wrongSum]) {
      await expect(lines(bad).count()).rejects.toMatchObject({ code: 'FILE_ENCODING' });
    }
  });

  test('cancels a stream that it leaves, or that is silent when the run is aborted', async () => {
    let cancels = 0;
    const silentAfter = (text) =>
      streamOf([], { start: (c) => c.enqueue(Buffer.from(text)), pull() {}, cancel: () => void cancels++ });
    expect(await lines(silentAfter('first\n')).limit(1).toArray()).toEqual(['first']);
    const nodeStream = new Readable({ read() {} });
    for (const input of [silentAfter('first\n'), nodeStream, () => new Promise(() => {})]) {
      const query = lines(input).options({ signal: AbortSignal.timeout(20) });
      await expect(query.count()).rejects.toMatchObject({ name: 'TimeoutError' });
    }
    await expect.poll(() => [cancels, nodeStream.destroyed]).toEqual([2, true]);
  });

  test("passes a function's own error through, and says what else is wrong", async () => {
    const own = new Error('own');
    await expect(lines(() => Promise.reject(own)).count()).rejects.toBe(own);
    await expect(lines(() => 5).count()).rejects.toMatchObject({ code: 'BAD_ARGUMENT' });
    await expect(csv(streamOf([{ id: 1 }])).count()).rejects.toThrow('use from(stream)');
    expect(() => csv([])).toThrow('the list of files is empty');
    expect(() => csv('https://example.invalid/a.csv')).toThrow('() => fetch(url)');
  });
});

test('quern/files sends a path to quern/node', () => {
  expect(() => files.csv('a.csv')).toThrow("import csv from 'quern/node'");
});

test.each(Object.entries({ ...REUSABLE, ...ONE_SHOT, 'a path': save }))('%s gives ranges', async (_, make) => {
  const [file] = await inputOf('test', make(Buffer.from('0123456789')), NODE).files(undefined);
  const ranges = await file.openRanges(undefined);
  const read = async (start, end) => Buffer.from(await ranges.read(start, end)).toString();
  expect([ranges.size, await read(8, 20), await read(2, 5)]).toEqual([10, '89', '234']);
  await ranges.close();
});

test('quern/files needs nothing of Node', async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [fileURLToPath(new URL('../../src/files/index.ts', import.meta.url))],
    platform: 'browser',
    format: 'esm',
    bundle: true,
    write: false,
    metafile: true,
    minifyWhitespace: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => path.startsWith('src/node'))).toEqual([]);
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\.(from|alloc|concat|of)/);
});
