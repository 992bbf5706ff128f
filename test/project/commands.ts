import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const project = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program and gives what it prints. If it fails, so does the test, with all of its output. */
export async function run(program, args, cwd = project, variables = {}) {
  const env = { ...process.env, ...variables, NO_COLOR: '1', FORCE_COLOR: undefined };
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}

/** Runs one of the project's development tools. */
export function runTool(name, args, cwd = project) {
  return run(join(project, 'node_modules/.bin', name), args, cwd);
}

/** How strictly samples are checked: as in a new project of a user's. */
export const USER_COMPILER_OPTIONS = {
  strict: true,
  module: 'nodenext',
  target: 'es2023',
  moduleDetection: 'force',
  noEmit: true,
};
