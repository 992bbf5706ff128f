import fc from 'fast-check';

/** Few names, so that they are often shadowed, reassigned, hoisted or left free. */
const variable = fc.constantFrom('x', 'y', 'z', 'x', 'y', 'r');
const field = fc.constantFrom('a', 'b', 'c');
const literal = fc.constantFrom('0', '1', '2', '""', '"a"', 'null', 'void 0', '!0', '[]', '({})');

/** A template literal whose holes are arbitraries. */
function code(texts, ...holes) {
  return fc.tuple(...holes).map((parts) => String.raw({ raw: texts }, ...parts));
}

const { callback } = fc.letrec((tie) => {
  const [e, s, block, pattern] = ['expression', 'statement', 'block', 'pattern'].map((name) => tie(name));
  const often = (weight, arbitrary) => ({ weight, arbitrary });
  const once = (...arbitraries) => arbitraries.map((arbitrary) => often(1, arbitrary));
  const leaf = fc.oneof(code`r.${field}`, variable, literal, code`r?.${field}`, fc.constantFrom('x', 'y'));

  return {
    expression: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'expression' },
      often(14, leaf),
      often(3, code`(${e} ${fc.constantFrom('+', '-', '===', '==', '<', '**', '|')} ${e})`),
      often(3, code`(${e} ${fc.constantFrom('&&', '||', '??')} ${e})`),
      often(3, code`(${variable} ${fc.constantFrom('=', '=', '+=', '||=', '&&=', '??=')} ${e})`),
      often(2, code`(${e} ? ${e} : ${e})`),
      often(2, code`(${e})${fc.constantFrom('.', '?.')}${field}`),
      often(2, code`({ ${field}: ${e}, ${field}: ${e} })`),
      ...once(
        code`(${fc.constantFrom('!', '-', 'typeof', 'void')} ${e})`,
        code`(${e})?.${field}.${field}`,
        code`(${e})?.[${e}]`,
        code`(${variable} == null ? void 0 : ${variable}.${field})`,
        code`(${variable} != null ? ${variable} : ${e})`,
        code`({ ...${e}, [${e}]: ${variable} })`,
        code`[${e}, ${e}]`,
        code`(${e}, ${e})`,
        code`pure(${e})`,
        code`(${variable}++)`,
        code`(${pattern} = ${e})`,
        code`(${e} in r.c)`,
        code`((${variable}) => ${e})(${e})`,
        code`[${e}].map((${variable}) => ${e})`,
        code`((${e}).${field} = ${e})`,
        code`(${e})?.push?.(${e})`,
      ),
    ),
    pattern: fc.oneof(
      code`{ ${field}: ${variable} }`,
      code`{ ${field}: x = ${leaf}, ${field}: y }`,
      code`{ c: { ${field}: ${variable} } = {} }`,
      code`{ ${field}: x, ...y }`,
      code`[${variable}]`,
    ),
    statement: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'statement' },
      often(6, code`${fc.constantFrom('const', 'let', 'var', 'var')} ${variable} = ${e};`),
      often(3, code`${variable} = ${e};`),
      often(3, code`if (${e}) { ${block} } else { ${block} }`),
      often(2, code`if (${e}) return ${e};`),
      often(2, code`let ${pattern} = ${fc.oneof(fc.constant('r'), e)};`),
      ...once(
        code`${fc.constantFrom('let', 'var')} ${variable};`,
        code`${e};`,
        code`{ ${block} }`,
        code`if (${e}) throw new Error("guard");`,
        code`for (${fc.constantFrom('const', 'var', '')} ${variable} of [${e}]) { ${block} }`,
        code`try { ${block} } catch (${variable}) { ${block} }`,
        code`switch (${e}) { case 1: ${s} }`,
        code`function z() { return ${leaf}; }`,
      ),
    ),
    block: fc.array(s, { maxLength: 2 }).map((statements) => statements.join(' ')),
    callback: fc.oneof(
      often(1, code`(r) => ${e}`),
      often(1, code`(r) => { if (${leaf}) ${fc.constantFrom('throw 1', 'return 1')}; return ${e}; }`),
      often(1, code`(r) => { const x = ${e}, y = ${leaf}; return { a: x === x, b: x?.a === y?.a, c: ${e} }; }`),
      often(4, code`(r) => { let x = ${leaf}, y; ${block} return ${e}; }`),
      often(2, code`function (r) { var x, y, z; ${block} ${block} return { a: ${e}, b: x, c: y }; }`),
      often(2, code`(r) => { ${block} return ${e}; }`),
      often(1, code`(${pattern}) => { ${block} return ${e}; }`),
    ),
  };
});

/** The sources of callbacks over rows with the fields `a`, `b` and `c`. They may throw, and may have effects. */
export function randomCallbacks(count, seed) {
  return fc.sample(callback, { numRuns: count, seed }).filter(isValid);
}

function isValid(source) {
  try {
    return typeof new Function(`"use strict"; return ${source}`) === 'function';
  } catch {
    return false;
  }
}
