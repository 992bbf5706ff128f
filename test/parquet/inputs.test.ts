import { createReadStream, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32, gzipSync } from 'node:zlib';
import { from } from 'quern';
import { parquet as inBrowsers } from 'quern/files';
import { FileError, parquet, writeParquet } from 'quern/node';
import { describe, expect, test } from 'vitest';
import { checksumOf } from '../../src/files/parquet/read/checksum.js';
import { freshPath, save } from '../node/files.js';
import { chunksOf, crafted, DOUBLE, TEXT } from './crafted.js';
import { counted, failureOf, written } from './duckdb.js';

const ROWS = [
  { id: 1, 'Unit Price': 2.5 },
  { id: 2, 'Unit Price': 4 },
];
const path = await written('FROM (VALUES (1, 2.5), (2, 4)) AS sales(id, "Unit Price")', 'COMPRESSION gzip');
const bytes = readFileSync(path);

test.each([
  ['a path', () => path],
  ['a URL', () => pathToFileURL(path)],
  ['a view at an odd offset', () => Buffer.concat([Buffer.of(0), bytes]).subarray(1)],
  ['a blob', () => new Blob([bytes])],
  ['a response', () => new Response(bytes)],
  ['a web stream', () => new Blob([bytes]).stream()],
  ['a Node stream', () => createReadStream(path, { highWaterMark: 7 })],
  ['a promise', async () => bytes],
  ['a function', () => () => new Response(bytes)],
])('%s is read', async (_, input) => {
  expect(await parquet(input()).toArray()).toEqual(ROWS);
});

test('quern/files reads bytes, and says where paths are read', async () => {
  expect(await inBrowsers(bytes).toArray()).toEqual(ROWS);
  expect(() => inBrowsers(path)).toThrow("import parquet from 'quern/node'");
});

test('a declared name is found as in a CSV header', async () => {
  expect(await parquet(path, { columns: { unitPrice: 'number' } }).sum('unitPrice')).toBe(6.5);
  const twice = await written('SELECT 1 AS unit_price, 2 AS "Unit Price"');
  await expect(parquet(twice, { columns: { unitPrice: 'number' } }).count()).rejects.toThrow('could be any of');
  await expect(parquet(path, { columns: { cost: 'number' } }).count()).rejects.toThrow(
    'column cost: the file has no such column. It has "id", "Unit Price".',
  );
});

test.each([
  [{ column: {} }, 'there is no option column'],
  [{ columns: { id: 'int' } }, 'has the type "int"'],
  [{ columns: { id: 'number' }, fileColumn: 'id' }, 'fileColumn is the name of one of the columns'],
])('wrong options are refused (%#)', (options, problem) => {
  expect(() => parquet(path, options)).toThrow(problem);
});

describe('several files', async () => {
  const folder = freshPath('months');
  mkdirSync(folder);
  const [first, second, none] = ['01', '02', '03'].map((name) => join(folder, `${name}.parquet`));
  writeFileSync(first, readFileSync(await written('SELECT 1 AS id')));
  await writeParquet(from([{ note: 'new', id: 2.5 }]), second);
  await writeParquet(from([]), none);
  const glob = join(folder, '*.parquet');
  const columns = { id: 'number', note: 'string?' };

  test('each has its own types, and may lack an optional column if that is allowed', async () => {
    const progress = [];
    const onProgress = ({ bytesRead, totalBytes }) => progress.push(bytesRead / totalBytes);
    const rows = parquet(glob, { columns, absentColumns: 'missing', fileColumn: 'file', onProgress });
    expect(await rows.toArray()).toStrictEqual([
      { id: 1, note: undefined, file: first },
      { id: 2.5, note: 'new', file: second },
    ]);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
    expect(await rows.where('note', '!=', 'new').map('id').toArray()).toEqual([1]);
  });

  test.each([[{}], [{ columns }], [{ columns, absentColumns: 'error' }]])(
    'otherwise that is an error (%#)',
    async (options) => {
      const error = await failureOf(parquet([first, second], options).toArray());
      expect(error).toMatchObject({ code: 'FILE_HEADER', column: 'note' });
      expect(error.message).toContain("absentColumns: 'missing'");
    },
  );

  test('a condition on fileColumn leaves other files unread, and the name replaces no column', async () => {
    const other = Object.assign(counted(bytes), { name: 'a.parquet' });
    const rows = parquet([other, new File([bytes], 'b.parquet')], { fileColumn: 'file' });
    expect(await rows.where('file', '=', 'b.parquet').count()).toBe(2);
    expect(other.bytesRead).toBe(0);
    await expect(parquet(path, { fileColumn: 'id' }).count()).rejects.toThrow('Give fileColumn another name');
  });
});

test.runIf(process.platform === 'linux')('the file is closed on every exit', async () => {
  const large = await written('FROM range(5000)');
  const open = () => readdirSync('/proc/self/fd').length;
  const before = open();
  await parquet(large).first();
  await failureOf(parquet(large, { columns: { range: 'string' } }).count());
  await failureOf(parquet(save('a,b\n')).count());
  const stop = new AbortController();
  await failureOf(
    parquet(large)
      .options({ signal: stop.signal })
      .map(() => stop.abort())
      .toArray(),
  );
  await expect.poll(open).toBeLessThanOrEqual(before);
});

test('small pages of unlike lengths make whole rows', async () => {
  const list = [
    { name: 'list', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { ...DOUBLE, name: 'element' },
  ];
  const rows = Array.from({ length: 1500 }, (_, n) => ({ v: `row ${n}`, list: [n, null, -n].slice(n % 4) }));
  const data = ['v', 'list'].map((name) => ({ name, data: rows.map((row) => row[name]) }));
  expect(await parquet(crafted([TEXT, ...list], data, { pageSize: 50 })).toArray()).toEqual(rows);
});

test('the older forms of a list are read', async () => {
  const group = (name, repetition_type, converted_type?) => ({
    name,
    repetition_type,
    converted_type,
    num_children: 1,
  });
  const item = { ...DOUBLE, repetition_type: 'REQUIRED' };
  const repeated = { ...DOUBLE, repetition_type: 'REPEATED' };
  const storedAs = (elements, path) => {
    const change = (writer) => {
      writer.schema = [writer.schema[0], ...elements];
      for (const chunk of chunksOf(writer)) chunk.path_in_schema = path;
    };
    const usual = [group('v', 'REQUIRED', 'LIST'), group('list', 'REPEATED'), item];
    return parquet(crafted(usual, [{ name: 'v', data: [[1, 2], []] }], { change }))
      .map('v')
      .toArray();
  };
  expect(await storedAs([repeated], ['v'])).toEqual([[1, 2], []]);
  expect(await storedAs([group('v', 'REQUIRED', 'LIST'), repeated], ['v', 'v'])).toEqual([[1, 2], []]);
  const ofStructs = [group('v', 'REQUIRED', 'LIST'), group('array', 'REPEATED'), item];
  expect(await storedAs(ofStructs, ['v', 'array', 'v'])).toEqual([[{ v: 1 }, { v: 2 }], []]);
});

describe('what is not a whole Parquet file', () => {
  test.each([
    ['id,name\n1,Zoë\n', 'it is text, such as CSV, not Parquet. Read it with csv().'],
    ['PAR1,PAR2\n1,2\n', 'Read it with csv()'],
    ['PARENT,CHILD\n1,2\n', 'Read it with csv()'],
    [Buffer.from('\uFEFFid,name\n', 'utf16le'), 'Read it with csv()'],
    ['{"id":1}\n', 'jsonLines()'],
    ['<!doctype html>', 'HTML'],
    ['', 'it is empty'],
    [gzipSync(bytes), 'gzipped'],
    ['PARE\0\0\0\0PARE', 'encrypted'],
    [bytes.subarray(0, -1), 'cut short'],
    [bytes.subarray(4), 'its start is missing'],
    [Buffer.concat([bytes.subarray(0, 10), bytes.subarray(20)]), 'a part of it is missing'],
    [Buffer.concat([bytes, bytes]), 'joined end to end'],
  ])('is refused (%#)', async (content, problem) => {
    const error = await failureOf(parquet(save(content)).count());
    expect(error).toMatchObject({ code: 'FILE_ENCODING', message: expect.stringContaining(problem) });
  });

  test('a damaged page names its column', async () => {
    const damaged = Buffer.from(bytes);
    damaged[bytes.lastIndexOf(Buffer.of(0x1f, 0x8b, 8)) + 12] ^= 0x55;
    expect(await failureOf(parquet(damaged).toArray())).toMatchObject({ code: 'FILE_ENCODING', column: 'Unit Price' });
  });

  test('a page is held to its checksum', async () => {
    const sound = crafted([DOUBLE], [{ name: 'v', data: [1] }], { codec: 'UNCOMPRESSED' });
    // A field of the header that is 0: its id is 4 and its type i32. The field after it then has a smaller step.
    const at = Buffer.from(sound).indexOf(0x5c, 4);
    const withChecksum = crafted([DOUBLE], [{ name: 'v', data: [1] }], {
      codec: 'UNCOMPRESSED',
      change(writer) {
        const page = sound.slice(at + 1, writer.writer.index);
        writer.writer.index = writer.writer.offset = at;
        writer.writer.appendBytes(Uint8Array.of(0x15, 0, 0x4c, ...page));
        chunksOf(writer)[0].total_compressed_size += 2n;
      },
    });
    await expect(parquet(withChecksum).toArray()).rejects.toThrow('does not match its checksum');
    expect(checksumOf(bytes) >>> 0).toBe(crc32(bytes));
  });

  test.each(['V1', 'V2'])('any changed byte gives a FileError, or as many rows (%s)', async (version) => {
    const select = `SELECT i, 'k' || i % 2 AS kind, 'name ' || i AS name, range(i % 3) AS list FROM range(12) AS numbers(i)`;
    const sound = readFileSync(await written(select, `PARQUET_VERSION ${version}, COMPRESSION uncompressed`));
    let refused = 0;
    for (let at = 0; at < sound.length; at++) {
      const damaged = Buffer.from(sound);
      damaged[at] ^= [0xff, 0x80, 0x02][at % 3];
      const outcome = await parquet(damaged)
        .where('i', '!=', 'x')
        .toArray()
        .catch((error) => error);
      if (Array.isArray(outcome)) expect(outcome, `byte ${at}`).toHaveLength(12);
      else expect(outcome, `byte ${at}: ${outcome.stack}`).toBeInstanceOf(FileError);
      if (!Array.isArray(outcome)) refused++;
    }
    expect(refused).toBeGreaterThan(sound.length / 3);
  });
});
