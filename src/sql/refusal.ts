import { showHelpers } from '../../planner/explain/show-impurity.js';
import { QuernError } from '../errors.js';

const RUN_LOCALLY = 'put local() before this step to run it and the rest in memory';

/** Why something has no exact SQL. It is thrown where that is found, and gets its step's name on the way out. */
export class Refusal extends Error {
  /** The source of the callback that holds the construct, if one does. */
  callback: string | undefined;
  /** The names of the helpers that lead from that callback to the construct. */
  readonly helpers: string[] = [];

  /** `problem` is a clause, and `fix` an instruction that starts with a capital. Neither has a full stop. */
  constructor(
    problem: string,
    readonly fix?: string,
  ) {
    super(problem);
  }
}

/** The refusal of a construct that has no translation. */
export function unsupported(construct: string, fix?: string): Refusal {
  return new Refusal(`${construct} has no exact translation`, fix);
}

/** Runs the translation of one step, and turns a refusal into the error that users see. */
export function asStep<Result>(step: string, database: string, translate: () => Result): Result {
  try {
    return translate();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const helper = error.helpers.length === 0 ? '' : `, which calls ${showHelpers(error.helpers)}`;
    const place = error.callback === undefined ? '' : `, in \`${error.callback}\`${helper}`;
    const fixes = error.fix === undefined ? `You can ${RUN_LOCALLY}` : `${error.fix}, or ${RUN_LOCALLY}`;
    throw new QuernError(
      'NOT_TRANSLATABLE',
      `${step}: cannot run in ${database}: ${error.message}${place}. ${fixes}.`,
      { cause: error },
    );
  }
}

/** Throws `unsupported(construct)`, where an expression is needed. */
export function refuse(construct: string): never {
  throw unsupported(construct);
}
