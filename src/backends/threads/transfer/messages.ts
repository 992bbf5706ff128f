import type { Param } from '../../../../planner/expr/param.js';
import type { NodeFields } from '../../../../planner/plan/node.js';
import type { StoredShape } from '../../../../planner/plan/stored-column.js';
import type { FieldCalendar } from '../../../closures/marks.js';
import type { CodeArray, Column, Layouts, TextColumn } from '../../../columns/column.js';
import type { Span } from '../../../feeds/division.js';
import type { CompileMode } from '../../settings.js';
import type { WithBareObjects } from './prepare.js';
import type { Thrown } from './thrown.js';

// What passes between the threads. A job is a stage of one run, and a task is one part of that job's input.

/** One of a run's arguments, as plain data from which a worker makes its own. */
export type PackedValue =
  | { readonly kind: 'data'; readonly value: unknown }
  | { readonly kind: 'function'; readonly code: PackedCode }
  | { readonly kind: 'standard'; readonly path: string }
  | { readonly kind: 'imported'; readonly url: string; readonly name: string }
  | { readonly kind: 'collator'; readonly options: Intl.ResolvedCollatorOptions };

/** A function's source, and the values of its free names. Helpers that call each other make a cycle of these. */
export interface PackedCode {
  readonly text: string;
  /** Names that a build tool put in the text, such as a coverage counter. A worker supplies stand-ins. */
  readonly toolNames: readonly string[];
  readonly captures: Map<string, PackedCapture>;
}

/** As much of a captured value as is used: all of it, or some of its fields and its code. */
export type PackedCapture =
  | Extract<PackedValue, { kind: 'data' | 'standard' }>
  | ({ readonly kind: 'calendar' } & FieldCalendar)
  | { readonly kind: 'parts'; readonly fields: Map<string, PackedCapture>; code?: PackedCode };

/** The steps that workers run on each part, and their values. */
export interface Job extends WithBareObjects {
  /** First to last, and not linked, since a long chain would be too deep to copy. A join has its right side's rows. */
  readonly steps: readonly { readonly node: NodeFields; readonly rightRows?: readonly unknown[] | undefined }[];
  readonly values: readonly (readonly [Param, PackedValue])[];
  readonly compile: CompileMode;
  /** Whether a task must pause when it has run for long, since its rows may be endless and not all wanted. */
  readonly pauses: boolean;
  readonly table?: TableOutline | undefined;
}

/** What all the parts of a table have in common. */
export interface TableOutline {
  readonly shape: StoredShape;
  /** For each column, its dictionary, unless it has none or each part brings its own. */
  readonly texts: readonly (readonly string[] | undefined)[];
  readonly fields: Layouts['fields'] | undefined;
}

/** A span of a column. Its dictionary may be in the job. */
export type PartColumn = Column | (Omit<TextColumn, 'dictionary'> & { readonly dictionary: undefined });

interface TablePart extends WithBareObjects {
  readonly kind: 'table';
  readonly length: number;
  readonly columns: readonly PartColumn[];
  readonly layoutCodes: CodeArray | undefined;
}

/** Some consecutive rows of a job's input. */
export type InputPart =
  | ({ readonly kind: 'rows'; readonly rows: ArrayLike<unknown> } & WithBareObjects)
  | TablePart
  | { readonly kind: 'range'; readonly first: number; readonly stride: number; readonly span: Span }
  | { readonly kind: 'bytes'; readonly module: string; readonly data: unknown; readonly span: Span };

/** How far a paused task had come. It is resumed by running it again, for longer, and dropping what it gave before. */
export interface Pause {
  readonly count: number;
  readonly rows: number;
  readonly problems: number;
}

/** What a worker is asked to do. */
export interface Task {
  readonly jobId: number;
  /** Workers remember recent jobs, so this is sent only at first, and to one that asks for it. */
  readonly job?: Job | undefined;
  readonly part: InputPart;
  readonly resumes?: Pause | undefined;
}

/** What a worker made of a part. */
export interface Outcome extends WithBareObjects {
  readonly rows: readonly unknown[];
  /** A file's bad lines, which the caller's `onError` decides about, each with the number of `rows` that came before it. */
  readonly problems: readonly { readonly position: number; readonly problem: unknown }[];
  /** What was thrown after the rows and problems. */
  readonly failure?: Thrown | undefined;
  /** What a top-k threw when it compared its rows. One thread raises that only if the whole input has no error. */
  readonly orderingFailure?: Thrown | undefined;
  readonly pause?: Pause | undefined;
  readonly milliseconds: number;
}

/** A worker's answer to a task. */
export type Answer = Outcome | 'unknown job';
