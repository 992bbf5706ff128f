import ts from '@tsd/typescript';
import { ENTRY_POINTS, IN_SCOPE } from '../entry-points.js';

export const SCRIPT = '/script.ts';
const EXPORTS = '/exports.d.ts';
const DROPPED = '/dropped.d.ts';

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  noLib: true,
  types: [],
  skipLibCheck: true,
  paths: {
    ...Object.fromEntries(Object.entries(ENTRY_POINTS).map(([name, path]) => [name, [`/quern/${path}.d.ts`]])),
    '*': ['/packages/*.d.ts'],
  },
};

/** The script and all that it can see, in memory. The files under /global need no import. */
export class Project {
  readonly service: ts.LanguageService;
  private readonly files = new Map<string, { text: string; version: number }>();

  constructor(declarations: Readonly<Record<string, string>>) {
    for (const [path, text] of Object.entries(declarations)) this.write(path, text);
    this.update('', []);
    const imports = IN_SCOPE.map((name, position) => `import * as entry${position} from '${name}';`).join('\n');
    this.write(EXPORTS, imports);

    const roots = [
      ...Object.keys(declarations).filter((path) => path.startsWith('/global/')),
      EXPORTS,
      DROPPED,
      SCRIPT,
    ];
    const read = (path: string) => this.files.get(path)?.text;
    this.service = ts.createLanguageService({
      getCompilationSettings: () => OPTIONS,
      getScriptFileNames: () => roots,
      getScriptVersion: (path) => String(this.files.get(path)?.version),
      getScriptSnapshot: (path) => (this.files.has(path) ? ts.ScriptSnapshot.fromString(read(path) ?? '') : undefined),
      getCurrentDirectory: () => '/',
      getDefaultLibFileName: () => '/global/lib.es5.d.ts',
      fileExists: (path) => this.files.has(path),
      readFile: read,
    });
    this.write(EXPORTS, `${imports}\ndeclare global {\n${this.aliasesOfImports().join('\n')}\n}`);
  }

  get program(): ts.Program {
    return this.service.getProgram() as ts.Program;
  }

  get script(): ts.SourceFile {
    return this.program.getSourceFile(SCRIPT) as ts.SourceFile;
  }

  update(code: string, fileNames: readonly string[]): void {
    this.write(SCRIPT, code);
    const fields = fileNames.map((name) => `readonly ${JSON.stringify(name)}: File;`).join(' ');
    const type = `{ ${fields} readonly [name: string]: File }`;
    this.write(DROPPED, `/** The files that were dropped on the page, by name. */\ndeclare const files: ${type};`);
  }

  private write(path: string, text: string): void {
    const known = this.files.get(path);
    if (known?.text !== text) this.files.set(path, { text, version: (known?.version ?? 0) + 1 });
  }

  /** Unlike a constant of the same type, an alias keeps an export's documentation, and serves for types too. */
  private aliasesOfImports(): string[] {
    const checker = this.program.getTypeChecker();
    const imports = this.program.getSourceFile(EXPORTS)?.statements.filter(ts.isImportDeclaration) ?? [];
    return imports.flatMap(({ moduleSpecifier }, position) => {
      const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier) as ts.Symbol);
      return exported.map(({ name }) => `export import ${name} = entry${position}.${name};`);
    });
  }
}
