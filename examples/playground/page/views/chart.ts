import type { Chart, Measure } from '../../protocol.js';
import { byId, element } from '../dom.js';
import { drawTabs } from './tabs.js';

let chosen: string | undefined;

export function showChart(chart: Chart | undefined): void {
  byId('chart-panel').hidden = chart === undefined;
  if (chart === undefined) return;
  const names = chart.measures.map(({ name }) => name);
  // The last number is most often the one that was worked out, and the first an id or a place.
  const first = names.find((name) => name === chosen) ?? (names.at(-1) as string);
  const tabs = drawTabs(names, first, (name) => {
    chosen = name;
    const measure = chart.measures[names.indexOf(name)] as Measure;
    const drawing = chart.positions ? drawLine(chart, chart.positions, measure) : drawBars(chart, measure);
    byId('chart').ariaLabel = `${name} by ${chart.labelledBy}`;
    byId('chart').replaceChildren(drawing);
  });
  byId('measures').replaceChildren(...tabs);
  byId('chart-summary').textContent = `by ${chart.labelledBy}`;
}

/** Bars start at zero, so that their lengths can be compared. */
function drawBars({ labels }: Chart, { values, texts }: Measure): HTMLElement {
  const share = scaleOf([0, ...values]);
  const rows = labels.flatMap((label, row) => {
    const [zero, end] = [share(0), share(values[row] ?? 0)];
    const fill = element('div', 'fill');
    fill.style.setProperty('--start', String(Math.min(zero, end)));
    fill.style.setProperty('--share', String(Math.abs(end - zero)));
    return [element('span', 'label', label), element('div', 'track', fill), element('span', 'value', texts[row])];
  });
  return element('div', 'bar-chart', ...rows);
}

function drawLine({ labels }: Chart, positions: readonly number[], { values, texts }: Measure): HTMLElement {
  const [x, y] = [scaleOf(positions), scaleOf(values)];
  // A missing value breaks the line. Each piece starts with a stroke of no length, so that a lone point shows.
  const moves = values.map((value, row) => {
    if (value === null) return '';
    const point = `${x(positions[row] ?? 0)} ${1 - y(value)}`;
    return typeof values[row - 1] === 'number' ? `L${point}` : `M${point}h0`;
  });
  const drawing = svg('svg', { viewBox: '0 0 1 1', preserveAspectRatio: 'none' });
  drawing.append(svg('path', { d: moves.join('') }));

  const [least, most] = extentOf(values);
  const ends = (className: string, ...marks: (string | undefined)[]) => {
    return element('div', className, ...marks.map((mark) => element('span', '', mark)));
  };
  return element(
    'div',
    'line-chart',
    ends('y', texts[values.indexOf(most)], texts[values.indexOf(least)]),
    drawing,
    ends('x', labels[0], labels.at(-1)),
  );
}

function extentOf(values: readonly (number | null)[]): [least: number, most: number] {
  const known = values.filter((value) => value !== null);
  return [Math.min(...known), Math.max(...known)];
}

/** From the least of the values at 0 to the greatest at 1. */
function scaleOf(values: readonly (number | null)[]): (value: number) => number {
  const [least, most] = extentOf(values);
  return (value) => (most === least ? 0.5 : (value - least) / (most - least));
}

function svg(tag: string, attributes: Readonly<Record<string, string>>): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}
