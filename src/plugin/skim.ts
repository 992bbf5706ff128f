/**
 * A top-level function as compilers and formatters lay it out: its head and its last brace at the margin, and all that is
 * between them indented. One in any other layout is not recognized, and its file is parsed.
 */
const LAID_OUT_FUNCTION =
  /^(?:export (?:default )?)?(?:function (\w+)\([^()\n]*\)|const (\w+) = \([^()\n]*\) =>) \{\n((?:[ \t].*\n|\n)*)\};?$/gm;

const COMPILED_MARKUP = /\b(?:_jsx|_jsxs|_jsxDEV|React\.createElement)\(/;

/** An arrow, a `function`, or the end of a method's parameters. */
const SIGN_OF_FUNCTION = /=>|\bfunction\b|\)\s*(?:[{:]|\/[/*](?!#))/;

/** Whether a file is worth parsing for helpers. Most of an application's text is components and hooks, which hold none. */
export function mayHoldHelpers(code: string): boolean {
  const rest = code.replace(LAID_OUT_FUNCTION, (text, declared: string | undefined, constant: string, body: string) => {
    const name = declared ?? constant;
    const isComponent = /^[A-Z]/.test(name) && COMPILED_MARKUP.test(body);
    return isComponent || isHookText(name, body) ? '' : text;
  });
  return SIGN_OF_FUNCTION.test(rest);
}

/** A React hook is called `useX` and calls another. */
export function isHookText(name: string, body: string): boolean {
  return /^use[A-Z]/.test(name) && /\buse[A-Z]/.test(body);
}
