// Run with --disallow-code-generation-from-strings.
import { throws } from 'node:assert';
import { printTable, printTarget, showRatio } from '../report.js';
import { geometricMean } from '../timing.js';
import { CASES, type CaseName, PLAIN_CASES, REWRITTEN_CASES } from './cases.js';
import { quern } from './contestants/quern.js';
import { remeda } from './contestants/remeda.js';
import { inputOf, loadFlights } from './input.js';
import { race, runOtherQueries } from './race.js';

throws(() => new Function(''), EvalError);

const contestants = { Quern: quern, Remeda: remeda };
const flights = await loadFlights(200_000);
runOtherQueries(contestants, inputOf(flights.slice(0, 2000)));

const input = inputOf(flights);
const ratios = (Object.keys({ ...PLAIN_CASES, ...REWRITTEN_CASES }) as CaseName[]).map((name) => {
  const times = race(name, contestants, input);
  return { name, ratio: times.Quern / times.Remeda };
});

printTable(
  'Code generation forbidden, 200,000 rows',
  ['query', 'Quern / Remeda'],
  ratios.map(({ name, ratio }) => [CASES[name], showRatio(ratio)]),
);
const plain = ratios.filter(({ name }) => name in PLAIN_CASES).map(({ ratio }) => ratio);
console.log();
printTarget('code generation forbidden, plain queries, Quern / Remeda', geometricMean(plain), 'at most', 1);
printTarget('code generation forbidden, worst query', Math.max(...ratios.map(({ ratio }) => ratio)), 'at most', 1);
