// A step that holds rows need not make them. It holds what they are made from, which for a row of a table is just its
// position, and gets the row back as deferred as it was.
import type { PlanNode } from '../../../planner/plan/node.js';
import { hasStableRows } from '../../../planner/plan/subtree-facts.js';
import type { Code, Once, Recall } from './code.js';
import { startCopy } from './copies.js';
import { objectText, type RealRow, type Row } from './rows.js';

/** Where a value is found again: in the list of this slot, or along a path from the row at the position in that list. */
interface Whereabouts {
  readonly slot: number;
  readonly path: readonly string[];
}

/** A value as it is, or the position of a row that can be recalled. */
interface Slot {
  readonly text: string;
  readonly recall?: Recall | undefined;
}

/** How the rows from one place in the code are taken apart. Without `fields`, `base` is the row itself. */
interface Layout {
  readonly slots: readonly Slot[];
  readonly base?: Whereabouts | undefined;
  readonly copies?: readonly string[] | undefined;
  readonly fields?: readonly (readonly [string, Whereabouts])[];
}

/** The rows that one step holds, by their index. Call `add` wherever they come, then `seal`, and then read them. */
export class HeldRows {
  private readonly arrivals: { row: Row; layout: Layout; write: ReturnType<Code['place']> }[] = [];
  private layout: Layout = { slots: [{ text: 'undefined' }], base: { slot: 0, path: [] } };
  private readonly name: string;
  private readonly cacheKeys: string[] = [];

  constructor(
    private readonly code: Code,
    private readonly input: PlanNode,
  ) {
    this.name = code.name('held');
  }

  /** The text of their number. */
  get count(): string {
    return `${this.list(0)}.length`;
  }

  add(row: Row): void {
    const { code } = this;
    // A copy that is put off would show what has happened to its original since.
    const mayChange = code.sample.isAsync || !hasStableRows(this.input);
    const isCopy = 'fields' in row ? row.base !== undefined : code.deferred.get(row.variable)?.base !== undefined;
    const layout =
      code.effects.changes === 'rows' || (isCopy && mayChange) ? wholeLayout(code, row) : layoutOf(code, row);
    this.arrivals.push({ row, layout, write: code.place() });
  }

  /** Rows that come in different layouts, as they may from a concat, are held whole. */
  seal(): void {
    const { code, arrivals } = this;
    const isUniform = arrivals.every(({ layout }) => isSameLayout(layout, arrivals[0]?.layout as Layout));
    for (const { row, layout, write } of arrivals) {
      this.layout = isUniform ? layout : wholeLayout(code, row);
      const { slots } = this.layout;
      slots.forEach(({ recall }, slot) => {
        recall?.made.forEach((made, place) => {
          write('kept', `${made} !== undefined && (${this.cache(slot, place)}[${this.count}] = ${made})`);
        });
      });
      slots.forEach(({ text }, slot) => {
        write('held', `${this.list(slot)}.push(${text})`);
      });
    }
  }

  clear(): void {
    const lists = [...this.layout.slots.map((_slot, slot) => this.list(slot)), this.caches];
    this.code.line(lists.map((list) => `${list}.length = 0;`).join(' '));
  }

  /** The row at an index, for a step that gives each row once. */
  take(index: string): Row {
    return this.restore(index, (cache) => (hint, made) => {
      const variable = this.code.variable(hint, `${cache()}?.[${index}]`);
      return { text: `(${variable} ??= ${made})`, made: variable };
    });
  }

  /** The row at an index, as a value. Its objects are made when they are first needed, and are the same ones each time. */
  share(index: string): RealRow {
    const { code } = this;
    const keptIn = (cache: string, made: string): string =>
      `((${cache} ??= new Array(${this.count}))[${index}] ??= ${made})`;
    const row = this.restore(index, (cache) => (_hint, made) => ({ text: keptIn(cache(), made), made: 'undefined' }));
    const recall: Recall = { owner: this, position: index, made: [], rowAt: (position) => this.share(position) };

    if ('variable' in row) {
      const deferred = code.deferred.get(row.variable);
      // Set anew, so that it comes after the rows that it is made of.
      if (deferred && code.deferred.delete(row.variable)) code.deferred.set(row.variable, { ...deferred, recall });
      return row;
    }
    const variable = keptIn(this.cacheName('row'), objectText(code, row));
    const base = row.base?.variable;
    code.deferred.set(variable, { fields: row.fields, base, isSparse: base !== undefined, recall });
    return { variable };
  }

  /** @param onceWith Is given what names the cache of the next object of a recalled row. */
  private restore(index: string, onceWith: (cache: () => string) => Once): Row {
    const { code } = this;
    const { slots, base, copies, fields } = this.layout;
    const values = slots.map(({ recall }, slot) => {
      const value = code.value('held', `${this.list(slot)}[${index}]`);
      let place = 0;
      const once = onceWith(() => this.cacheName(`${slot} ${place++}`));
      return recall === undefined ? value : recall.rowAt(value, once).variable;
    });
    const valueAt = ({ slot, path }: Whereabouts): string =>
      path.reduce((object, name) => code.deferred.get(object)?.fields?.get(name) as string, values[slot] as string);

    if (fields === undefined) return { variable: valueAt(base as Whereabouts) };
    const copy = base && startCopy(code, { variable: valueAt(base) }, this.input.step);
    return {
      base: copy?.base && { ...copy.base, copies },
      fields: new Map(fields.map(([name, whereabouts]) => [name, valueAt(whereabouts)])),
    };
  }

  // These are declared at the start of the run, since a row may be recalled far from the step that holds it.

  private list(slot: number): string {
    return this.code.perRun('list', `[] /* ${this.name} ${slot} */`);
  }

  private get caches(): string {
    return this.code.perRun('caches', `[] /* ${this.name} */`);
  }

  private cacheName(key: string): string {
    if (!this.cacheKeys.includes(key)) this.cacheKeys.push(key);
    return `${this.caches}[${this.cacheKeys.indexOf(key)}]`;
  }

  private cache(slot: number, place: number): string {
    return `(${this.cacheName(`${slot} ${place}`)} ??= [])`;
  }
}

function wholeLayout(code: Code, row: Row): Layout {
  return { slots: [{ text: objectText(code, row) }], base: { slot: 0, path: [] } };
}

function layoutOf(code: Code, row: Row): Layout {
  const recallable = recallableValues(code);
  const slots: Slot[] = [];
  const find = (value: string): Whereabouts => {
    const { recall, path = [] } = recallable.get(value) ?? {};
    const text = recall?.position ?? value;
    const slot = slots.findIndex((other) => other.text === text && other.recall === recall);
    return { slot: slot >= 0 ? slot : slots.push({ text, recall }) - 1, path };
  };

  if ('variable' in row) return { slots, base: find(row.variable) };
  const base = row.base && find(row.base.variable);
  const fields = [...row.fields].map(([name, value]) => [name, find(value)] as const);
  // The first list also counts the rows.
  return slots.length === 0 ? wholeLayout(code, row) : { slots, base, copies: row.base?.copies, fields };
}

/** The values that are part of a row that can be recalled, by their texts. The outermost such row comes last, and wins. */
function recallableValues(code: Code): Map<string, { recall: Recall; path: readonly string[] }> {
  const found = new Map<string, { recall: Recall; path: readonly string[] }>();
  const visit = (text: string, recall: Recall, path: readonly string[]): void => {
    found.set(text, { recall, path });
    for (const [name, value] of code.deferred.get(text)?.fields ?? []) visit(value, recall, [...path, name]);
  };
  for (const [text, { recall }] of code.deferred) if (recall) visit(text, recall, []);
  return found;
}

function isSameLayout(a: Layout, b: Layout): boolean {
  const shapeOf = ({ slots, ...places }: Layout): string => JSON.stringify([slots.length, places]);
  return shapeOf(a) === shapeOf(b) && a.slots.every(({ recall }, at) => recall?.owner === b.slots[at]?.recall?.owner);
}
