// An application in TypeScript, with the published files of Quern, for the tests that build and run it.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { project } from '../project/commands.js';

const MAIN = `
import { atLeast, Level, Pricing, Rules, Status, fail, isPaid, nextId } from './rules.js';
import { from } from 'quern';
import { postgres, toSql } from 'quern/sql';
import { isSmall } from '../shared/small.js';
import { early } from './cycle-a.js';
import isLarge from './large.js';
import * as many from './many.js';

interface Order { status: string; total: number }
declare const LIMIT: number;
declare const process: { env: { TIER: string } };

// Nothing is sent: only the text of a statement is asked for.
const table = postgres({ totalCount: 0, connect() {} } as never)
  .table('orders', { status: 'string', total: 'number' });

function parametersOf(test: (order: Order) => boolean): unknown {
  try {
    return toSql(table.filter(test)).parameters;
  } catch (error) {
    return (error as { code: string }).code;
  }
}

const moves = (test: (order: Order) => boolean) =>
  from([{ status: 'paid', total: 1 }]).orderBy('total').filter(test).plan().rewrites.length > 0;

class Report {
  #floor = 7;
  parameters() {
    return parametersOf((order) => order.total > this.#floor);
  }
}

export function report(min: number = 1) {
  const pricing = new Pricing(3);
  let stack = '';
  try {
    fail();
  } catch (error) {
    stack = (error as Error).stack as string;
  }
  const facts = {
    variable: parametersOf((order) => order.total > min),
    enum: parametersOf((order) => isPaid(order) && order.status !== Status.Open),
    constEnum: parametersOf((order) => order.total > Level.High),
    namespace: parametersOf((order) => Rules.isRound(order)),
    made: parametersOf(atLeast(4)),
    method: parametersOf((order) => pricing.isDear(order)),
    privateField: new Report().parameters(),
    namespaceImport: parametersOf((order) => many.used(order)),
    defaultExport: parametersOf((order) => isLarge(order)),
    otherPackage: parametersOf((order) => isSmall(order)),
    defined: parametersOf((order) => order.total > LIMIT && order.status === process.env.TIER),
    state: parametersOf((order) => order.total > nextId()),
    moves: [moves((order) => isPaid(order)), moves((order) => order.total > nextId())],
    early,
  };
  return { facts, stack };
}
`;

const RULES = `
export enum Status { Open = 'open', Paid = 'paid' }
export const enum Level { High = 2 }
type Order = { status: string; total: number };

export const isPaid = (order: Order): boolean => order.status === Status.Paid;
export const atLeast = <T extends Order>(min: number) => (order: T) => order.total >= min;
export namespace Rules {
  export const ROUND = 100;
  export function isRound(order: Order) { return order.total === ROUND; }
}
export class Pricing {
  constructor(private readonly ceiling: number) {}
  isDear(order: Order): boolean { return order.total > this.ceiling; }
}
let lastId = 0;
export function nextId() { return ++lastId; }
export const before = (n: number) => n + 1, fail = (): never => { throw Error('here'); };
`;

const FILES = {
  'app/main.ts': MAIN,
  'app/print.ts': "import { report } from './main.js';\nconsole.log(JSON.stringify(report()));",
  'app/rules.ts': RULES,
  'app/large.ts': 'export default function (order: { total: number }) { return order.total > 8; }',
  'app/many.ts': `
    export function used(order: { total: number }) { return order.total > 6; }
    export function declared(order: { UNUSED: number }) { return order.UNUSED; }
    export const arrow = (order: { UNUSED: number }) => order.UNUSED;
    export const object = { method(order: { UNUSED: number }) { return order.UNUSED; } };
    export class Class { method(order: { UNUSED: number }) { return order.UNUSED; } }`,
  // The second calls a function of the first before that has run.
  'app/cycle-a.ts': `
    import { first } from './cycle-b.js';
    export function adder(n: number) { return (m: number) => n + m; }
    export const early: number = first;`,
  'app/cycle-b.ts': "import { adder } from './cycle-a.js';\nexport const first: number = adder(1)(2);",
  // A package of the same workspace, which cannot resolve 'quern'.
  'shared/small.ts': 'export const isSmall = (order: { total: number }) => order.total < 9;',
  'package.json': '{ "type": "module" }',
};

/** What `report()` finds when every mark is there. */
export const FACTS = {
  variable: [1],
  enum: ['paid', 'open'],
  constEnum: [2],
  namespace: [100],
  made: [4],
  method: [3],
  privateField: [7],
  namespaceImport: [6],
  defaultExport: [8],
  otherPackage: [9],
  defined: [10, 'gold'],
  state: 'NOT_TRANSLATABLE',
  moves: [true, false],
  early: 3,
};

export const DEFINE = { LIMIT: '10', 'process.env.TIER': '"gold"' };

const linesToThrow = RULES.slice(0, RULES.indexOf('Error(')).split('\n');
/** Where the stack in `report()` must start. */
export const THROWN_AT = `rules.ts:${linesToThrow.length}:${linesToThrow.at(-1).length + 1}`;

/** Makes the workspace, and gives the application's folder. `npm pack` would build dist/ again under other tests. */
export function createApp(tools: string[]): string {
  const app = join(realpathSync(mkdtempSync(join(tmpdir(), 'quern-plugin-'))), 'app');
  for (const [path, text] of Object.entries(FILES)) write(dirname(app), path, text);
  const { files, dependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
  for (const name of ['package.json', ...files]) {
    cpSync(join(project, name), join(app, 'node_modules/quern', name), { recursive: true });
  }
  for (const name of [...Object.keys(dependencies), ...tools]) {
    mkdirSync(dirname(join(app, 'node_modules', name)), { recursive: true });
    symlinkSync(join(project, 'node_modules', name), join(app, 'node_modules', name));
  }
  return app;
}

export function write(folder: string, path: string, text: string): string {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
  return path;
}
