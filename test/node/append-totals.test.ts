import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { from } from '../../src/index.js';
import { csv, writeCsv } from '../../src/node/index.js';
import { freshPath, save } from './files.js';

const add = (path, rows = [{ shop: 'Ulm', sales: 7 }]) => writeCsv(from(rows), path, { append: true });
const shops = (count, row = 'Kiel,10\n') => `shop,sales\n${row.repeat(count)}`;

afterEach(() => vi.restoreAllMocks());

describe('an append to a file that ends in totals', () => {
  test.each([
    ['a plain label', `${shops(2)}Total,20\n`, 4, 'Total,20'],
    ['no last line end', `${shops(2)}Total,20`, 4, 'Total,20'],
    ['another label', 'shop;sales\r\nKiel;1,5\r\nBonn;2\r\nSumme;3,5\r\n', 4, 'Summe;3,5'],
    ['notes below', `${shops(2)}Total,20\n\nSource: the tills\n`, 4, 'Total,20'],
    ['many empty rows below', `${shops(2000)}Total,20000\n${',\n'.repeat(9000)}`, 2002, 'Total,20000'],
    ['quotes around all text', '"shop","sales"\n"Kiel",1\n"Bonn",2\n"Total",3\n', 4, '"Total",3'],
    ['a long file', `${shops(30_000)}All shops total,300000\n`, 30_002, 'All shops total,300000'],
    ['long rows', `${shops(999, `${'x'.repeat(900)},10\n`)}Summe,9990\n`, 1001, 'Summe,9990'],
    ['line breaks in cells', `${shops(3000, '"\nKiel,\n",10\n')}Total,"30,000"\n`, 9002, 'Total,"30,000"'],
  ])('is refused, and changes nothing: %s', async (_, text, line, raw) => {
    for (const [content, name] of [
      [Buffer.from(text), 'a.csv'],
      [gzipSync(text), 'a.csv.gz'],
    ]) {
      const path = save(content, name);
      await expect(add(path)).rejects.toMatchObject({ code: 'FILE_AMBIGUOUS', file: path, line, raw });
      expect(readFileSync(path).equals(content)).toBe(true);
    }
  });

  test.each([
    ['skip', 27],
    ['keep', 47],
  ])("names the fix, and works once the file is rewritten with totalsRow: '%s'", async (totalsRow, sum) => {
    const path = save(`${shops(2)}Total,20\n`);
    await expect(add(path)).rejects.toThrow(/line 4: .*"Total,20" looks like totals.*Remove that row.*'keep'/);
    await writeCsv(csv(path, { totalsRow }), path);
    await add(path);
    expect(await csv(path, { columns: { sales: 'number' } }).sum('sales')).toBe(sum);
  });
});

describe('an append to an ordinary file', () => {
  test.each([
    ['a company', `${shops(2)}Total Energies,5\n`],
    ['a company in a long file', `${shops(30_000)}Total Energies,5\n`],
    ['a label further up', `shop,sales\nTotal,5\n${'Kiel,10\n'.repeat(20)}`],
    ['a sum by chance', 'shop,sales\nKiel,1\nBonn,2\nJena,3\n'],
    ['a misquoted row', `${shops(2)}"Total" Energies,5\n`],
    ['a label within a long cell', `${shops(30_000)}Kiel,"${'a\n'.repeat(9000)}Total,300000\nNote: none"\n`],
  ])('is not refused: %s', async (_, text) => {
    const path = save(text);
    await add(path);
    expect(readFileSync(path, 'utf8')).toBe(`${text}Ulm,7\n`);
  });

  test.each(['Total', 'Summe', '5" total'])('is not refused after writeCsv wrote the label %s', async (label) => {
    const path = freshPath('a.csv');
    const rows = ['Kiel', 'Bonn', label, 'Ulm'].map((shop, at) => ({ shop, sales: 100 * (at + 1) }));
    for (const row of rows) await add(path, [row]);
    expect(await csv(path, { columns: { shop: 'string', sales: 'number' } }).toArray()).toEqual(rows);
  });

  test.each(['Kiel,10\n', 'Total Energies,10\n', '"Total",10\n'])(
    'reads only the ends of a file of %j',
    async (row) => {
      const size = 10e6;
      const path = save(shops(size / 20, row.replace(',', ',0000000000')));
      const handle = await open(path);
      const read = vi.spyOn(Object.getPrototypeOf(handle), 'read');
      await handle.close();
      await add(path);
      const bytesRead = read.mock.settledResults.reduce((sum, { value }) => sum + value.bytesRead, 0);
      expect(bytesRead).toBeGreaterThan(0);
      expect(bytesRead).toBeLessThan(size / 4);
    },
  );
});
