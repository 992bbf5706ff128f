// A page that totals the chosen files by shop, and offers the totals as a download.
import { configure, sum } from 'quern';
import { csv, csvStream, inferColumns, lines } from 'quern/files';

configure({ compile: false });

const picker = document.querySelector('input');
const link = document.querySelector('a');
const output = document.querySelector('output');

async function report() {
  const encoding = new URLSearchParams(location.search).get('encoding') ?? undefined;
  const columns = await inferColumns(picker.files, { encoding });
  const totals = csv(picker.files, { columns, encoding, fileColumn: 'file' })
    .groupBy('file', 'shop')
    .aggregate({ total: sum('total') });
  link.href = URL.createObjectURL(await new Response(csvStream(totals, { bom: true })).blob());
  return columns;
}

const failureOf = ({ code, file, line }) => ({ code, file, line });

picker.addEventListener('change', async () => {
  output.textContent = JSON.stringify(await report().catch(failureOf));
});

Object.assign(window, {
  countLines: (url) =>
    lines(() => fetch(url))
      .count()
      .catch(failureOf),
});
