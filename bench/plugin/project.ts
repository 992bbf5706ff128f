// A made-up application of 500 files: 50 features, each with one file of queries among its components and helpers.

const FEATURES = 50;
const COMPONENTS = ['List', 'Detail', 'Form', 'Summary'];

const model = (n: number) => `
export enum Stage${n} { Draft = 'draft', Open = 'open', Closed = 'closed${n}' }
export interface Item${n} { id: number; name: string; stage: Stage${n}; amount${n}: number; due: Date; tags: string[] }
export const PAGE_SIZE = ${10 + n};
export const LABELS = { title: 'Items of kind ${n}', empty: 'Nothing here yet', save: 'Save', cancel: 'Cancel' };
`;

const rules = (n: number) => `
import { type Item${n}, Stage${n} } from './model';
export const isOpen = (item: Item${n}): boolean => item.stage === Stage${n}.Open && item.amount${n} > 0;
export function isOverdue(item: Item${n}, today: Date): boolean {
  return isOpen(item) && item.due.getTime() + ${n} * 86_400_000 < today.getTime();
}
export function feeOf(item: Item${n}): number {
  if (item.tags.includes('free')) return 0;
  return Math.max(${n + 1}, Math.round(item.amount${n} * 0.02));
}
`;

const format = (n: number) => `
import type { Item${n} } from './model';
const money = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
export const showAmount = (item: Item${n}): string => money.format(item.amount${n} / 100);
export function showName(item: Item${n}, width = ${20 + n}): string {
  const words = item.name.trim().split(/\\s+/).map((word) => word[0].toUpperCase() + word.slice(1));
  const name = words.join(' ');
  return name.length > width ? \`\${name.slice(0, width - 1)}…\` : name;
}
`;

const api = (n: number) => `
import type { Item${n} } from './model';
export async function loadItems(page: number, signal?: AbortSignal): Promise<Item${n}[]> {
  const response = await fetch(\`/api/items${n}?page=\${page}\`, { signal });
  if (!response.ok) throw new Error(\`Loading failed with \${response.status}\`);
  const rows: Item${n}[] = await response.json();
  return rows.map((row) => ({ ...row, due: new Date(row.due) }));
}
export async function saveItem(item: Item${n}): Promise<void> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(\`/api/items${n}/\${item.id}\`, { method: 'PUT', headers, body: JSON.stringify(item) });
  if (!response.ok) throw new Error(await response.text());
}
`;

const hooks = (n: number) => `
import { useEffect, useState } from 'react';
import { loadItems } from './api';
import type { Item${n} } from './model';
export function useItems(page: number) {
  const [items, setItems] = useState<Item${n}[]>([]);
  const [error, setError] = useState<Error>();
  useEffect(() => {
    const request = new AbortController();
    loadItems(page + ${n}, request.signal).then(setItems, (reason) => request.signal.aborted || setError(reason));
    return () => request.abort();
  }, [page]);
  return { items, error };
}
`;

const reports = (n: number) => `
import { count, desc, from, sum } from 'quern';
import { type Item${n}, PAGE_SIZE } from './model';
import { feeOf, isOpen, isOverdue } from './rules';
export function largest(items: Item${n}[], min: number) {
  return from(items).filter((item) => isOpen(item) && item.amount${n} > min).orderBy(desc('amount${n}')).limit(PAGE_SIZE).toArray();
}
export function overdue(items: Item${n}[], today: Date) {
  return from(items)
    .filter((item) => isOverdue(item, today))
    .groupBy('stage')
    .aggregate({ items: count(), fees: sum((item) => feeOf(item) + ${n}) })
    .toArray();
}
`;

const component = (n: number, name: string) => `
import { useMemo, useState } from 'react';
import { saveItem } from './api';
import { showAmount, showName } from './format';
import { useItems } from './hooks';
import { type Item${n}, LABELS } from './model';
import { largest, overdue } from './reports';

function Row({ item, onPick }: { item: Item${n}; onPick(item: Item${n}): void }) {
  return (
    <tr className="${name.toLowerCase()}-row-${n}" onClick={() => onPick(item)}>
      <td>{showName(item)}</td>
      <td className="number">{showAmount(item)}</td>
      <td>{item.tags.map((tag) => <span key={tag} className="tag">{tag}</span>)}</td>
    </tr>
  );
}

export function ${name}${n}({ min }: { min: number }) {
  const [page, setPage] = useState(0);
  const [picked, setPicked] = useState<Item${n}>();
  const { items, error } = useItems(page);
  const shown = useMemo(() => largest(items, min), [items, min]);
  if (error) return <p role="alert">{error.message}</p>;
  return (
    <section aria-label="${name} ${n}">
      <h2>{LABELS.title} ({overdue(items, new Date()).length})</h2>
      {shown.length === 0 && <p>{LABELS.empty}</p>}
      <table><tbody>{shown.map((item) => <Row key={item.id} item={item} onPick={setPicked} />)}</tbody></table>
      {picked && (
        <form onSubmit={(event) => { event.preventDefault(); saveItem(picked).then(() => setPicked(undefined)); }}>
          <input value={picked.name} onChange={(event) => setPicked({ ...picked, name: event.target.value })} />
          <button type="submit">{LABELS.save}</button>
          <button type="button" onClick={() => setPicked(undefined)}>{LABELS.cancel}</button>
        </form>
      )}
      <button type="button" onClick={() => setPage(page + 1)}>More</button>
    </section>
  );
}
`;

/** The text of each file, by its path. `main.ts` reaches all the others. */
export function projectFiles(): Record<string, string> {
  const files: Record<string, string> = { 'main.ts': '' };
  for (let n = 0; n < FEATURES; n++) {
    for (const [name, write] of Object.entries({ model, rules, format, api, hooks, reports })) {
      files[`feature${n}/${name}.ts`] = write(n);
    }
    for (const name of COMPONENTS) {
      files[`feature${n}/${name}.tsx`] = component(n, name);
      files['main.ts'] += `export * from './feature${n}/${name}';\n`;
    }
  }
  return files;
}
