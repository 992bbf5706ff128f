const PRELUDE = `
import { desc, from } from 'quern';
interface Flight { date: Date; delay: number; distance: number; origin: string; destination: string }
interface Airport { iata: string; state: string; latitude: number }
declare const flights: Flight[];
declare const airports: Airport[];
`;

/** Each round leaves two more fields behind, so the row grows as it would in a long report. */
function mixedStep(position: number): string {
  const round = Math.floor(position / 6);
  const steps = [
    `extend({ score${round}: (row) => row.delay + ${round}, spare${round}: 'origin' })`,
    `where('score${round}', '>', 0)`,
    `leftJoin(airports, { on: { origin: 'iata' }, as: 'airport${round}' })`,
    `orderBy(desc('score${round}'))`,
    `rename({ score${round}: 'points${round}' })`,
    `omit('spare${round}')`,
  ];
  return steps[position % 6] as string;
}

function extendStep(position: number): string {
  return `extend({ field${position}: (row) => row.${position === 0 ? 'delay' : `field${position - 1}`} + 1 })`;
}

/** A module with one chain. Its last lines fail if the row has decayed to `any` or lost a field. */
function chain(length: number, stepAt: (position: number) => string, field: string): string {
  const steps = Array.from({ length }, (_, position) => `  .${stepAt(position)}`).join('\n');
  return `${PRELUDE}
const rows = from(flights)\n${steps}\n  .toArray();
export const values: number[] = rows.map((row) => row.${field});
// @ts-expect-error
export const texts: string[] = rows.map((row) => row.${field});
`;
}

/** The modules that are measured, with the most instantiations that one may cost. */
export const CHAINS: readonly { name: string; text: string; limit?: number }[] = [
  { name: '5 mixed steps', text: chain(5, mixedStep, 'points0') },
  { name: '50 mixed steps', text: chain(50, mixedStep, 'points7'), limit: 50_000 },
  { name: '100 mixed steps', text: chain(100, mixedStep, 'points15') },
  { name: '100 extends', text: chain(100, extendStep, 'field99') },
];
