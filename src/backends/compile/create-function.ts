let isForbidden = false;
let functionsMade = 0;

/**
 * Turns text into a function. This is the only place where Quern generates code. Gives `undefined` where that is
 * forbidden, and then never tries again, since a page reports each attempt.
 */
export function createFunction(
  parameters: readonly string[],
  body: string,
): ((...args: unknown[]) => unknown) | undefined {
  if (isForbidden) return undefined;
  try {
    // V8 shares what it learns about types between functions of equal text, which would slow them all down.
    return new Function(...parameters, `'use strict'; // ${functionsMade++}\n${body}`) as () => unknown;
  } catch (error) {
    // Text that does not parse is a fault of the compiler, and must not pass for a ban.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    isForbidden = true;
    return undefined;
  }
}

/** Whether it is worth writing any text. */
export function mayCreateFunctions(): boolean {
  return !isForbidden;
}
