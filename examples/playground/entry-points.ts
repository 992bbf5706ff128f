/** The parts of Quern that a script may import, with their modules in the project. */
export const ENTRY_POINTS = {
  quern: 'src/index',
  'quern/lite': 'src/lite',
  'quern/table': 'src/table/index',
  'quern/files': 'src/files/index',
  'quern/sql': 'src/sql/index',
} as const;

export type EntryPoint = keyof typeof ENTRY_POINTS;

/** Those whose exports need no import. */
export const IN_SCOPE: readonly EntryPoint[] = ['quern', 'quern/table', 'quern/files'];
