import type { Batches } from '../../planner/optimize.js';
import type { Reader } from '../../planner/read/reading.js';

/** Whether to fuse plans into generated code. With `'auto'`, Quern does so where the input or the use is large. */
export type CompileMode = boolean | 'auto';

/** How a query runs. None of it is part of the query's meaning, except `isAsync`. */
export interface Settings {
  readonly optimize?: boolean;
  readonly compile?: CompileMode;
  readonly assumePure?: boolean;
  /** The signals of the query and of its other inputs. Any of them aborts the run. */
  readonly signals?: readonly AbortSignal[];
  /** Set by `toAsync()`. Async sources and steps need no flag: the plan shows them. */
  readonly isAsync?: boolean;
  /** Reads the callbacks that the plugin did not mark. Without it, they are left alone. */
  readonly read?: Reader | undefined;
  /** Replaces the planner's rules. Only tests set this. */
  readonly batches?: Batches;
}

export const NO_SETTINGS: Settings = {};

/** The settings of the process, which `configure` changes. A query's own come first. */
export const processSettings: { compile: CompileMode; assumePure: boolean } = { compile: 'auto', assumePure: false };

/** How far the planner goes for a query. Each level has its own plans. */
export type Planning = 'none' | 'proven' | 'assumed';

export function planningOf({ optimize, assumePure }: Settings): Planning {
  if (optimize === false) return 'none';
  return (assumePure ?? processSettings.assumePure) ? 'assumed' : 'proven';
}
