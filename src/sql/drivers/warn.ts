/** Warns in the way that Node lets an application catch or silence by `code`, and elsewhere on the console. */
export function warn(code: string, message: string): void {
  if (typeof process === 'object' && typeof process.emitWarning === 'function') {
    process.emitWarning(message, { type: 'QuernWarning', code });
  } else {
    console.warn(`Quern: ${message}`);
  }
}
