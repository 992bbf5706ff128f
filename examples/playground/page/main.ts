// Connects the editor, the worker and the panels.
import type { Findings } from '../protocol.js';
import { byId, element } from './dom.js';
import { Editor } from './editor.js';
import { showFindings } from './findings-view.js';
import { PRESETS } from './presets.js';
import { Runner } from './runner.js';

const TYPING_PAUSE_MS = 500;

/** Reports that come within this time are drawn together, so that a quick query does not flicker. */
const DRAW_DELAY_MS = 200;

let pendingRun: number | undefined;
let pendingDraw: number | undefined;
let latest: Findings = {};

const editor = new Editor(byId('code'), byId('coloured'), () => {
  markPreset();
  window.clearTimeout(pendingRun);
  pendingRun = window.setTimeout(run, TYPING_PAUSE_MS);
});

const runner = new Runner((findings, isFinished) => {
  latest = findings;
  if (isFinished) draw(true);
  else pendingDraw ??= window.setTimeout(() => draw(false), DRAW_DELAY_MS);
});

const presetButtons = PRESETS.map(({ name, code }) => {
  const button = element('button', '', name);
  button.addEventListener('click', () => {
    editor.code = code;
    markPreset();
    run();
  });
  return { button, code };
});

function run(): void {
  window.clearTimeout(pendingRun);
  cancelDraw();
  byId('main').ariaBusy = 'true';
  runner.run(editor.code);
}

function draw(isFinished: boolean): void {
  cancelDraw();
  showFindings(latest, isFinished);
  editor.markLine(latest.problem?.line);
  byId('main').ariaBusy = String(!isFinished);
}

function cancelDraw(): void {
  window.clearTimeout(pendingDraw);
  pendingDraw = undefined;
}

function markPreset(): void {
  for (const { button, code } of presetButtons) button.ariaPressed = String(code === editor.code);
}

byId('presets').append(...presetButtons.map(({ button }) => button));
byId('run').addEventListener('click', run);
document.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run();
});
presetButtons[0]?.button.click();
