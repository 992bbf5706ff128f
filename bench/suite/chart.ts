import { showRatio } from '../report.js';
import { CASES, PLAIN_CASES } from './cases.js';
import { bestPeerTime, type Results } from './speed.js';

const WIDTH = 760;
const LEFT = 150;
const RIGHT = 60;
const TOP = 86;
const ROW = 30;
const GAP = 26;
const TICKS = [0.01, 0.1, 1, 10];
const [QUERN, PEER, INK] = ['#0b7285', '#c2410c', '#374151'];

/** A dot plot of Quern's and the best peer's time as multiples of the loop's, on a logarithmic scale. */
export function drawChart(results: Results): string {
  const ratios = [...results.values()].flatMap((times) => [times.Quern / times.loop, bestPeerTime(times) / times.loop]);
  const low = Math.log(Math.min(...ratios, TICKS[0]) / 2);
  const high = Math.log(Math.max(...ratios, TICKS[TICKS.length - 1]));
  const x = (ratio: number): number =>
    Math.round(LEFT + ((Math.log(ratio) - low) / (high - low)) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + results.size * ROW + GAP;
  const text = (atX: number, atY: number, words: string, style = ''): string =>
    `<text x="${atX}" y="${atY}" ${style}>${words}</text>`;

  const grid = TICKS.flatMap((tick) => [
    `<path d="M${x(tick)} ${TOP - 12}V${bottom}" stroke="${tick === 1 ? INK : '#e5e7eb'}"/>`,
    text(x(tick), bottom + 18, tick === 1 ? 'hand-written loop' : `${tick}×`, 'text-anchor="middle"'),
  ]);

  const firstRewritten = [...results.keys()].findIndex((name) => !(name in PLAIN_CASES));
  const rows = Array.from(results, ([name, times], position) => {
    const y = TOP + position * ROW + (name in PLAIN_CASES ? 10 : 10 + GAP);
    const [ours, theirs] = [times.Quern / times.loop, bestPeerTime(times) / times.loop];
    const dot = (ratio: number, other: number, colour: string): string =>
      `<circle cx="${x(ratio)}" cy="${y}" r="5.5" fill="${colour}"/>` +
      text(
        x(ratio) + (ratio < other ? -10 : 10),
        y + 4,
        showRatio(ratio),
        `fill="${colour}" text-anchor="${ratio < other ? 'end' : 'start'}"`,
      );
    return [
      position === firstRewritten ? text(16, y - 24, 'Rewritten by the planner', 'font-weight="600"') : '',
      text(16, y + 4, CASES[name]),
      `<path d="M${x(ours)} ${y}H${x(theirs)}" stroke="#9ca3af" stroke-width="2"/>`,
      dot(theirs, ours, PEER),
      dot(ours, theirs, QUERN),
    ].join('');
  });

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    '<title>Time on 200,000 flights, as a multiple of a hand-written loop</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(
      16,
      28,
      'Time on 200,000 flights, as a multiple of a hand-written loop. Left is faster.',
      'font-size="15" font-weight="600"',
    ),
    text(16, 52, '● Quern', `fill="${QUERN}"`),
    text(96, 52, '● the fastest other library for that query', `fill="${PEER}"`),
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
