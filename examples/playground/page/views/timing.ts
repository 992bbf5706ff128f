import type { Times, Timing } from '../../protocol.js';
import { element } from '../dom.js';

/** Runs of one query differ by about this factor anyway. */
const NOISE = 1.2;

export interface Verdict {
  readonly words: string;
  readonly reason: string;
  readonly isGain?: boolean;
}

/** Draws the times as bars, beside what they show. Without a timing it holds their place. */
export function drawTiming(timing: Timing | undefined, areIdentical: boolean, isFinished: boolean): HTMLElement[] {
  const shortestMs = timing?.shortestMs ?? 0;
  const longest = Math.max(timing?.on.fastest ?? 0, timing?.off?.fastest ?? 0, shortestMs);
  const drawBar = (side: 'on' | 'off', label: string) => {
    const ms = timing?.[side]?.fastest;
    const fill = element('div', 'fill');
    fill.style.setProperty('--share', String(ms && ms >= shortestMs ? ms / longest : 0));
    const figure = element('span', 'ms', ms === undefined ? '' : msText(ms, shortestMs));
    return element('div', `bar ${side}`, element('span', '', label), element('div', 'track', fill), figure);
  };

  if (areIdentical) {
    const verdict = drawVerdict({ words: 'The same plan', reason: 'the planner changed nothing' });
    return [verdict, element('div', 'bars same', drawBar('on', 'Either way'))];
  }
  const verdict = timing?.off
    ? drawVerdict(verdictOf(timing.on, timing.off, timing))
    : element('div', 'verdict summary', isFinished ? 'Not timed' : 'Timing…');
  return [verdict, element('div', 'bars', drawBar('off', 'Planner off'), drawBar('on', 'Planner on'))];
}

/** A difference is claimed only if the clock can tell it, and most runs of one side beat every run of the other. */
export function verdictOf(on: Times, off: Times, { runs, shortestMs }: Pick<Timing, 'runs' | 'shortestMs'>): Verdict {
  const isGain = on.fastest < off.fastest;
  const [quick, slow] = isGain ? [on, off] : [off, on];
  if (slow.fastest < shortestMs * NOISE) return { words: 'Too quick to compare', reason: "for this browser's clock" };

  const reason = `best of ${runs} runs each`;
  const factor = slow.fastest / Math.max(quick.fastest, shortestMs);
  if (factor < NOISE) return { words: 'About the same', reason };
  if (quick.median >= slow.fastest) return { words: 'No clear difference', reason: `the ${runs} runs of each overlap` };

  const figure = factor.toLocaleString('en', { maximumSignificantDigits: 2 });
  return {
    words: `${quick.fastest < shortestMs ? 'Over ' : ''}${figure}× ${isGain ? 'faster' : 'slower'}`,
    reason,
    isGain,
  };
}

function drawVerdict({ words, reason, isGain }: Verdict): HTMLElement {
  const className = isGain ? 'verdict faster' : 'verdict';
  return element('div', className, element('strong', '', words), element('span', 'summary', reason));
}

function msText(ms: number, shortestMs: number): string {
  return ms < shortestMs ? `< ${shortestMs} ms` : `${ms.toFixed(ms < 10 ? 2 : 1)} ms`;
}
