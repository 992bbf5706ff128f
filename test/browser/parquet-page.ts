// A page that totals the late rows of the chosen Parquet files.
import { configure, sum } from 'quern';
import { parquet } from 'quern/files';

configure({ compile: false });

const picker = document.querySelector('input');

picker.addEventListener('change', async () => {
  const shown = await parquet(picker.files, { columns: { id: 'number', shop: 'string', total: 'number' } })
    .where('id', '>=', 9000)
    .groupBy('shop')
    .aggregate({ total: sum('total') })
    .toArray()
    .catch(({ code, problem }) => ({ code, problem }));
  document.querySelector('output').textContent = JSON.stringify(shown);
});
