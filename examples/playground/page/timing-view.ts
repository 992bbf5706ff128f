import type { Timing } from '../protocol.js';
import { element } from './dom.js';

/** A browser's clock tells shorter times apart poorly. */
const SHORTEST_MS = 0.02;

/** Runs of one query differ by about this factor anyway. */
const NOISE = 1.2;

/**
 * Draws the two times as bars, beside their ratio. Without a timing it holds their place.
 * @example byId('timing').replaceChildren(...drawTiming({ onMs: 1, offMs: 8, runs: 51 }, true))
 */
export function drawTiming(timing: Timing | undefined, isFinished: boolean): HTMLElement[] {
  const longest = Math.max(timing?.onMs ?? 0, timing?.offMs ?? 0, SHORTEST_MS);
  return [
    timing ? drawVerdict(timing) : element('div', 'verdict summary', isFinished ? 'Not timed' : 'Timing…'),
    element('div', 'bars', drawBar('off', timing?.offMs, longest), drawBar('on', timing?.onMs, longest)),
  ];
}

function drawVerdict({ onMs, offMs, runs }: Timing): HTMLElement {
  const ratio = Math.max(offMs, SHORTEST_MS) / Math.max(onMs, SHORTEST_MS);
  const factor = Math.max(ratio, 1 / ratio);
  const figure = factor.toLocaleString('en', { maximumSignificantDigits: 2 });
  const words = factor < NOISE ? 'About the same' : `${figure}× ${ratio > 1 ? 'faster' : 'slower'}`;
  return element(
    'div',
    ratio >= NOISE ? 'verdict faster' : 'verdict',
    element('strong', '', words),
    element('span', 'summary', `median of ${runs} runs each`),
  );
}

function drawBar(side: 'on' | 'off', ms: number | undefined, longest: number): HTMLElement {
  const fill = element('div', 'fill');
  fill.style.setProperty('--share', String((ms ?? 0) / longest));
  return element(
    'div',
    `bar ${side}`,
    element('span', '', `Planner ${side}`),
    element('div', 'track', fill),
    element('span', 'ms', ms === undefined ? '' : msText(ms)),
  );
}

function msText(ms: number): string {
  return ms < SHORTEST_MS ? `< ${SHORTEST_MS} ms` : `${ms.toFixed(ms < 10 ? 2 : 1)} ms`;
}
