import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { csv, jsonLines, lines } from 'quern/node';
import { expect, test } from 'vitest';
import { freshPath } from './files.js';

/** Makes the files, and gives a function for paths among them. */
function folderOf(files) {
  const root = freshPath('[2024] (old)');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return (name) => join(root, name);
}

const NAMES = [
  'b.txt',
  'a.txt',
  'a (1).txt',
  '[ab].txt',
  '.hidden.txt',
  'sub/c.txt',
  'sub/deep/d.txt',
  'dir.txt/e.log',
];
const at = folderOf(Object.fromEntries(NAMES.map((name) => [name, name])));

test.each([
  ['*.txt', ['[ab].txt', 'a (1).txt', 'a.txt', 'b.txt']],
  ['?.txt', ['a.txt', 'b.txt']],
  ['{b,a}.txt', ['a.txt', 'b.txt']],
  ['[!a].txt', ['b.txt']],
  ['a (*).txt', ['a (1).txt']],
  ['[ab].txt', ['[ab].txt']],
  ['*/c.txt', ['sub/c.txt']],
  ['**/[c-d].txt', ['sub/c.txt', 'sub/deep/d.txt']],
  ['sub/**', ['sub/c.txt', 'sub/deep/d.txt']],
])('%s', async (pattern, names) => {
  expect(await lines(at(pattern)).toArray()).toEqual(names);
  expect(await lines(relative('.', at(pattern))).toArray()).toEqual(names);
});

test('an array keeps its order, and a file that globs find twice is read once', async () => {
  const input = [at('b.txt'), pathToFileURL(at('a.txt')), new Blob(['blob']), at('?.txt')];
  expect(await lines(input).toArray()).toEqual(['b.txt', 'a.txt', 'blob']);
});

test('no match is an error, even beside others, and so is a match that cannot be read', async () => {
  await expect(lines([at('a.txt'), at('*.csv')]).count()).rejects.toMatchObject({
    code: 'FILE_ACCESS',
    file: at('*.csv'),
  });
  await expect(lines(at('absent/*.txt')).count()).rejects.toThrow('none matches');
  symlinkSync(at('gone'), at('link.lnk'));
  await expect(lines(at('*.lnk')).count()).rejects.toMatchObject({ code: 'FILE_ACCESS', file: at('link.lnk') });
});

test('a glob is matched afresh on each run', async () => {
  const path = folderOf({ '1.jsonl': '1\n' });
  const query = jsonLines(path('*.jsonl'));
  expect(await query.sum()).toBe(1);
  writeFileSync(path('2.jsonl'), '2\n');
  expect(await query.sum()).toBe(3);
});

test('each file has its own header, dialect and compression, and progress counts them together', async () => {
  const files = { '1.csv': 'a,b\n1,x', '2.csv.gz': gzipSync('Title\nB;A\ny;2,5\n') };
  const path = folderOf(files);
  const seen = [];
  const options = { columns: { a: 'number' }, fileColumn: 'file', onProgress: (progress) => seen.push(progress) };
  expect(await csv(path('*'), options).toArray()).toEqual([
    { a: 1, file: path('1.csv') },
    { a: 2.5, file: path('2.csv.gz') },
  ]);
  const totalBytes = 7 + files['2.csv.gz'].length;
  expect(seen).toEqual([7, totalBytes].map((bytesRead) => ({ bytesRead, totalBytes })));
  expect(await csv(path('*'), options).where('file', '=', path('1.csv')).sum('a')).toBe(1);
});

test('without columns, headers may differ only in order', async () => {
  const path = folderOf({ '1.csv': 'a,b\n1,2\n', '2.csv': 'b,a\n4,3\n', '3.csv': '', '4.csv': 'a,c\n5,6\n' });
  expect(await csv(path('[1-3].csv')).map('a').toArray()).toEqual(['1', '3']);
  await expect(csv(path('*')).count()).rejects.toMatchObject({
    code: 'FILE_HEADER',
    file: path('4.csv'),
    message: expect.stringContaining('lacks "b" and adds "c"'),
  });
});

test('fileColumn never replaces data', async () => {
  const path = folderOf({ 'a.csv': 'file\nx\n', 'a.jsonl': '{"n":1}\n{"file":2}\n', 'b.jsonl': '5\n' });
  const options = { fileColumn: 'file' };
  await expect(csv(path('a.csv'), options).count()).rejects.toThrow('Give fileColumn another name');
  expect(await jsonLines(path('a.jsonl'), options).limit(1).toArray()).toEqual([{ n: 1, file: path('a.jsonl') }]);
  await expect(jsonLines(path('a.jsonl'), options).count()).rejects.toThrow('Give fileColumn another name');
  await expect(jsonLines(path('b.jsonl'), options).count()).rejects.toThrow('not an object');
});
