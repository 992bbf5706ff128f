// A step that holds rows, such as the right side of a join, need not create them. It takes each row apart into slots,
// and has an array for each slot at run time. A row of a table needs one slot, for its position. A row from a `map`
// needs one for each field. Reading the arrays at an index gives the row back, still not created.
//
// Identity must survive this: once a row or one of its dates exists, every later use must get that same object. So
// beside the arrays of the slots there are caches, which hold those objects by the row's index.
import type { PlanNode } from '../../../planner/plan/node.js';
import { hasStableRows } from '../../../planner/plan/subtree-facts.js';
import type { Code } from './code.js';
import { startCopy } from './copies.js';
import type { Once, Recall } from './deferred.js';
import { objectText, type RealRow, type Row } from './rows.js';

/** Where a held value is: in a slot or, if the slot has a row's position, at a path of fields inside that row. */
interface Address {
  readonly slot: number;
  readonly path: readonly string[];
}

/** One held value of each row. With `recall`, it is the position from which a deferred row is found again. */
interface Slot {
  readonly text: string;
  readonly recall?: Recall | undefined;
}

/** How the rows from one place in the code are taken apart. Without `fields`, `base` is the row itself. */
interface Layout {
  readonly slots: readonly Slot[];
  readonly base?: Address | undefined;
  readonly copies?: readonly string[] | undefined;
  readonly fields?: readonly (readonly [string, Address])[];
}

/** The rows that one step holds, by their index. Call `add` wherever they come, then `seal`, and then read them. */
export class HeldRows {
  private readonly arrivals: { row: Row; layout: Layout; write: ReturnType<Code['reserve']> }[] = [];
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
    // A copy that is not made yet reads its original later, so it is made now if the original may change meanwhile.
    const mayChange = code.sample.isAsync || !hasStableRows(this.input);
    const isCopy = 'fields' in row ? row.base !== undefined : code.deferred.get(row.variable)?.base !== undefined;
    const layout =
      code.effects.changes === 'rows' || (isCopy && mayChange) ? wholeLayout(code, row) : layoutOf(code, row);
    this.arrivals.push({ row, layout, write: code.reserve() });
  }

  /** Writes the holding of the rows at each `add`. If their layouts differ, as after a concat, they are held whole. */
  seal(): void {
    const { code, arrivals } = this;
    const isUniform = arrivals.every(({ layout }) => isSameLayout(layout, arrivals[0]?.layout as Layout));
    for (const { row, layout, write } of arrivals) {
      this.layout = isUniform ? layout : wholeLayout(code, row);
      const { slots } = this.layout;
      // The caches come first, while the count is still this row's index.
      for (const [slot, { recall }] of slots.entries()) {
        for (const [place, made] of (recall?.made ?? []).entries()) {
          write('kept', `${made} !== undefined && (${this.cache(slot, place)}[${this.count}] = ${made})`);
        }
      }
      for (const [slot, { text }] of slots.entries()) write('held', `${this.list(slot)}.push(${text})`);
    }
  }

  clear(): void {
    const lists = [...this.layout.slots.map((_slot, slot) => this.list(slot)), this.caches];
    this.code.line(lists.map((list) => `${list}.length = 0;`).join(' '));
  }

  /** The row at an index, for a step that gives each row once. */
  take(index: string): Row {
    return this.restore(index, (cache, hint, making) => {
      const variable = this.code.variable(hint, `${cache}?.[${index}]`);
      return { text: `(${variable} ??= ${making})`, made: variable };
    });
  }

  /** The row at an index, for a step that may give it many times. Each of its objects is made once, when first needed. */
  share(index: string): RealRow {
    const { code } = this;
    const keptIn = (cache: string, making: string): string =>
      `((${cache} ??= new Array(${this.count}))[${index}] ??= ${making})`;
    const row = this.restore(index, (cache, _hint, making) => ({ text: keptIn(cache, making), made: 'undefined' }));
    const recall: Recall = { owner: this, position: index, made: [], rowAt: (position) => this.share(position) };

    if ('variable' in row) {
      const deferred = code.deferred.get(row.variable);
      // `recallableValues` lets the last entry win, so this one must move behind the rows that it is made of.
      if (deferred && code.deferred.delete(row.variable)) code.deferred.set(row.variable, { ...deferred, recall });
      return row;
    }
    const variable = keptIn(this.cacheName('row'), objectText(code, row));
    const base = row.base?.variable;
    code.deferred.set(variable, { fields: row.fields, base, isSparse: base !== undefined, recall });
    return { variable };
  }

  /** @param onceIn Is a `Once` that is also given the text of the cache for that object. */
  private restore(index: string, onceIn: (cache: string, ...args: Parameters<Once>) => ReturnType<Once>): Row {
    const { code } = this;
    const { slots, base, copies, fields } = this.layout;
    const values = slots.map(({ recall }, slot) => {
      const value = code.value('held', `${this.list(slot)}[${index}]`);
      let place = 0;
      const once: Once = (hint, making) => onceIn(this.cacheName(`${slot} ${place++}`), hint, making);
      return recall === undefined ? value : recall.rowAt(value, once).variable;
    });
    const valueAt = ({ slot, path }: Address): string =>
      path.reduce((object, name) => code.deferred.get(object)?.fields?.get(name) as string, values[slot] as string);

    if (fields === undefined) return { variable: valueAt(base as Address) };
    const copy = base && startCopy(code, { variable: valueAt(base) }, this.input.step);
    return {
      base: copy?.base && { ...copy.base, copies },
      fields: new Map(fields.map(([name, address]) => [name, valueAt(address)])),
    };
  }

  // These are declared at the start of the run, since a row may be recalled far from the step that holds it.
  // `perRun` shares equal expressions, so a comment in each keeps the arrays apart.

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
  const find = (value: string): Address => {
    const { recall, path = [] } = recallable.get(value) ?? {};
    const text = recall?.position ?? value;
    const slot = slots.findIndex((other) => other.text === text && other.recall === recall);
    if (slot >= 0) return { slot, path };
    slots.push({ text, recall });
    return { slot: slots.length - 1, path };
  };

  if ('variable' in row) return { slots, base: find(row.variable) };
  const base = row.base && find(row.base.variable);
  const fields = [...row.fields].map(([name, value]) => [name, find(value)] as const);
  // The first slot's array also counts the rows, so even a row without fields needs one.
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
