// What a script can name without declaring it, and what it can import.
import * as quern from 'quern';
import * as files from 'quern/files';
import * as lite from 'quern/lite';
import * as sql from 'quern/sql';
import * as table from 'quern/table';
import { type EntryPoint, IN_SCOPE } from '../entry-points.js';
import { ScriptError } from './problems.js';

const MODULES: Readonly<Record<EntryPoint, object>> = {
  quern,
  'quern/lite': lite,
  'quern/table': table,
  'quern/files': files,
  'quern/sql': sql,
};

export const EXPORTS_IN_SCOPE: Readonly<Record<string, unknown>> = Object.fromEntries(
  IN_SCOPE.flatMap((name) => Object.entries(MODULES[name])),
);

export type DataSets = Readonly<Record<string, readonly object[]>>;

export function loadModule(specifier: string, names: readonly string[], line: number): object {
  const refuse = (message: string) => new ScriptError({ title: 'Cannot import', message, line });
  if (specifier === 'quern/node') {
    throw refuse("'quern/node' needs Node. Drop a file on the page, and read it with 'quern/files'.");
  }
  if (!Object.hasOwn(MODULES, specifier)) {
    throw refuse(`The playground has no '${specifier}'. It has ${Object.keys(MODULES).join(', ')}.`);
  }
  const module = MODULES[specifier as EntryPoint];
  const unknown = names.find((name) => !Object.hasOwn(module, name));
  if (unknown !== undefined) throw refuse(`'${specifier}' has no export named ${unknown}.`);
  return module;
}

/** The rows are frozen, so that no run can change what the next one sees. */
export async function readDataSets(json: Blob): Promise<DataSets> {
  const data: DataSets = JSON.parse(await json.text());
  for (const row of Object.values(data).flat()) Object.freeze(row);
  return data;
}

export function copyArrays(data: DataSets): DataSets {
  return Object.fromEntries(Object.entries(data).map(([name, rows]) => [name, rows.slice()]));
}

/** The dropped files by name. A query outlives its files, so a name that is not there gets advice. */
export function filesByName(dropped: readonly File[]): Readonly<Record<string, File>> {
  return new Proxy(Object.fromEntries(dropped.map((file) => [file.name, file])), {
    get(known, name) {
      if (name in known || typeof name !== 'string' || !name.includes('.')) return Reflect.get(known, name);
      throw new ReferenceError(`Drop ${name} on the page to run this. A file is kept only until the page is left.`);
    },
  });
}
