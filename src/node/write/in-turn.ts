import { resolve } from 'node:path';

/** The end of the last task for each file. It never rejects. */
const lastTasks = new Map<string, Promise<unknown>>();

/**
 * Runs a task once this thread's earlier ones for the file have ended. Two appends that both found a file absent would
 * each make it, and the rows of one would be lost.
 */
export async function inTurn<T>(file: string, task: () => Promise<T>): Promise<T> {
  const path = resolve(file);
  const result = (lastTasks.get(path) ?? Promise.resolve()).then(task);
  const ended = result.catch(() => {});
  lastTasks.set(path, ended);
  try {
    return await result;
  } finally {
    if (lastTasks.get(path) === ended) lastTasks.delete(path);
  }
}
