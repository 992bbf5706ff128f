export const MAX_COMPILED_NODES = 64;
export type Compiled = (run: unknown) => unknown;
export function compile(_a: unknown, _b: unknown): Compiled | undefined {
  return undefined;
}
