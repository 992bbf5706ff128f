import { showHelpers } from '../../../../planner/explain/show-impurity.js';
import type { Readable } from '../../../../planner/read/reading.js';
import { MAX_HELPER_DEPTH, MAX_HELPERS } from '../../../closures/callees.js';
import { type CapturedPart, capturedPathsOf, helperAt, partAt } from '../../../closures/captures.js';
import type { Closure } from '../../../closures/closure.js';
import { fieldCalendarOf, MARK, type UserFunction } from '../../../closures/marks.js';
import type { PackedCapture, PackedCode } from './messages.js';
import { findFlaw, showFlaw } from './plain-data.js';
import { pathOfGlobal } from './standard-globals.js';

/** A marked callback with its helpers and the data that they capture. The data is not copied yet. */
export interface PackedClosure {
  readonly code: PackedCode;
  /** The callback first, each with the names of the helpers that lead to it. */
  readonly functions: readonly PackedFunction[];
  readonly data: readonly CapturedPart[];
}

interface PackedFunction {
  readonly closure: Closure;
  readonly reading: Readable;
  readonly helpers: readonly string[];
}

/** Why a closure cannot travel. Its message is a clause about the callback, and `kind` tells what is to blame. */
export class Unpackable extends Error {
  constructor(
    helpers: readonly string[],
    problem: string,
    readonly kind: 'code' | 'data',
  ) {
    super(clauseAbout(helpers, problem));
  }
}

/** "it captures `min`", or "it calls `isLarge`, which captures `min`". */
export function clauseAbout(helpers: readonly string[], predicate: string): string {
  return helpers.length === 0 ? `it ${predicate}` : `it calls ${showHelpers(helpers)}, which ${predicate}`;
}

type Fields = Map<string, PackedCapture>;

/** Gathers what a worker needs to rebuild a callback. It throws `Unpackable` for what cannot travel. */
export function packClosure(callback: Closure): PackedClosure {
  const packer = new Packer();
  const code = packer.pack(callback, undefined, []);
  return { code, functions: packer.functions, data: packer.data };
}

class Packer {
  readonly functions: PackedFunction[] = [];
  readonly data: CapturedPart[] = [];
  private readonly codes = new Map<object, { code: PackedCode; owners: Set<Fields | undefined> }>();

  /** `owner` is where the fields go that a method reads from its `this`. */
  pack(closure: Closure, owner: Fields | undefined, helpers: readonly string[]): PackedCode {
    const { reading, source } = closure.site;
    if (!reading.readable) throw new Unpackable(helpers, `cannot be read, because ${reading.reason}`, 'code');

    const known = this.codes.get(closure.fn);
    if (known && (!reading.hasOwnThis || known.owners.has(owner))) return known.code;
    if (helpers.length > MAX_HELPER_DEPTH || this.functions.length > MAX_HELPERS) {
      throw new Unpackable(helpers.slice(0, 1), 'has too many helpers of its own', 'code');
    }
    const code = known?.code ?? { text: source, toolNames: reading.toolNames, captures: new Map() };
    this.codes.set(closure.fn, { code, owners: (known?.owners ?? new Set()).add(owner) });
    this.functions.push({ closure, reading, helpers });

    for (const path of capturedPathsOf(closure)) {
      const part = partAt(closure, path);
      if (part === undefined)
        throw new Unpackable(helpers, `captures \`${path.join('.')}\`, which has no value yet`, 'data');
      if (!reading.hasOwnThis || path[0] !== 'this') this.put(code.captures, part, helpers);
      else if (owner) this.put(new Map([['this', { kind: 'parts', fields: owner }]]), part, helpers);
    }
    return code;
  }

  private put(captures: Fields, part: CapturedPart, helpers: readonly string[]): void {
    const name = part.path.at(-1) as string;
    let fields = captures;
    for (const holder of part.path.slice(0, -1)) {
      const found = partsUnder(fields, holder);
      // All of it travels already.
      if (found === undefined) return;
      fields = found.fields;
    }
    if (typeof part.value === 'function') {
      this.putFunction(fields, name, part, helpers);
      return;
    }
    if (fields.get(name)?.kind === 'data') return;
    const flaw = findFlaw(part.value);
    if (flaw) throw new Unpackable(helpers, `captures \`${part.path.join('.')}\`, and that ${showFlaw(flaw)}`, 'data');
    fields.set(name, { kind: 'data', value: part.value });
    this.data.push(part);
  }

  private putFunction(fields: Fields, name: string, part: CapturedPart, helpers: readonly string[]): void {
    const path = pathOfGlobal(part.value);
    if (path !== undefined) {
      fields.set(name, { kind: 'standard', path });
      return;
    }
    const calendar = fieldCalendarOf(part.value);
    if (calendar !== undefined) {
      fields.set(name, { kind: 'calendar', ...calendar });
      return;
    }
    const chain = [...helpers, part.path.join('.')];
    const mark = (part.value as UserFunction)[MARK];
    if (mark?.impure) throw new Unpackable(chain, 'is marked impure', 'code');
    const helper = mark?.bound || mark?.imported ? undefined : helperAt(part);
    if (helper === undefined) throw new Unpackable(chain, 'the plugin has not read', 'code');
    const packed = partsUnder(fields, name);
    if (packed) packed.code = this.pack(helper, part.holders.length > 0 ? fields : undefined, chain);
  }
}

function partsUnder(fields: Fields, name: string): Extract<PackedCapture, { kind: 'parts' }> | undefined {
  if (!fields.has(name)) fields.set(name, { kind: 'parts', fields: new Map() });
  const found = fields.get(name);
  return found?.kind === 'parts' ? found : undefined;
}
