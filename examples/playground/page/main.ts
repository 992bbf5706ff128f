// Connects the editor, the address, the workers and the panels.
import { type Draft, endedWhileRunning, linkTo, noteRunning, pushDraft, readDraft, saveDraft } from './address.js';
import { byId, element } from './dom.js';
import { download, downloadWorker } from './download.js';
import { acceptFiles } from './drop.js';
import { Editor } from './editor/editor.js';
import { TypeService } from './editor/type-service.js';
import { PRESETS } from './presets.js';
import { type Progress, Runner } from './runner.js';
import { clearFindings, showFindings } from './views/findings.js';

const TYPING_PAUSE_MS = 500;

/** Reports that come within this time are drawn together, so that a quick query does not flicker. */
const DRAW_DELAY_MS = 200;

const HOLD_WORDS = {
  link: 'This code came from a link, and has not run. Read it, then press Run.',
  crash: 'The page ended while this was running, perhaps for lack of memory. Check it, then press Run.',
};

const files = new Map<string, File>();
let hold: Draft['hold'];
let pendingRun: number | undefined;
let pendingDraw: number | undefined;
let latest: Progress | undefined;
/** Whether the user asked for this run. One that started by itself must not scroll the editor away from the cursor. */
let wasAskedFor = false;

const types = new TypeService(() => [...files.keys()]);
const editor = new Editor(byId('editor'), types, (isPaste) => {
  saveDraft(draft());
  showState();
  if (!hold) runAfterPause(isPaste);
});

const loadingRunner = loadRunner();

async function loadRunner(): Promise<Runner> {
  const sign = byId('loading');
  const onFailure = () => {
    sign.textContent = 'The data could not be loaded. Trying again…';
  };
  const [worker, data] = await Promise.all([
    downloadWorker('worker.js', onFailure),
    download('data.json', 'application/json', onFailure),
  ]);
  sign.hidden = true;
  // TypeScript is several times as large, and the first rows should not wait for it.
  types.load();
  return new Runner(worker, data, (progress) => {
    latest = progress;
    if (progress.isFinished) draw();
    else pendingDraw ??= window.setTimeout(draw, DRAW_DELAY_MS);
  });
}

function draft(): Draft {
  return { code: editor.code, hold };
}

async function run(isAskedFor: boolean): Promise<void> {
  window.clearTimeout(pendingRun);
  cancelDraw();
  wasAskedFor = isAskedFor;
  byId('main').ariaBusy = String(!hold);
  const runner = await loadingRunner;
  noteRunning(!hold);
  if (hold) runner.cancel();
  else runner.run(editor.code, [...files.values()]);
}

/** While the user is choosing a name, the code is half typed, and a run could only give an error. */
function runAfterPause(isPaste: boolean): void {
  window.clearTimeout(pendingRun);
  pendingRun = window.setTimeout(() => (editor.isSuggesting ? runAfterPause(isPaste) : run(isPaste)), TYPING_PAUSE_MS);
}

function runOnRequest(): void {
  hold = undefined;
  saveDraft(draft());
  showState();
  run(true);
}

function draw(): void {
  cancelDraw();
  if (latest === undefined) return;
  noteRunning(!latest.isFinished);
  showFindings(latest);
  editor.showProblem(latest, wasAskedFor);
  byId('main').ariaBusy = String(!latest.isFinished);
}

function cancelDraw(): void {
  window.clearTimeout(pendingDraw);
  pendingDraw = undefined;
}

function show(next: Draft): void {
  // Undo in the editor must not bring a link's code back as the user's own, which runs unasked.
  editor.replaceCode(next.code, { canUndo: !hold && !next.hold && editor.code !== '' });
  hold = next.hold;
  if (hold) clearFindings('Nothing has run yet.');
  showState();
  run(true);
}

/** Puts other code in the editor, in a way that Undo, Back and Ctrl+Z each take back. */
function replaceWith(code: string): void {
  const isChange = code !== editor.code || hold !== undefined;
  if (isChange) pushDraft(draft(), { code });
  show({ code });
  byId('undo').hidden = !isChange;
}

function showAddress(holdAnyway?: Draft['hold']): void {
  const found = readDraft();
  show(typeof found === 'string' ? { code: PRESETS[0]?.code ?? '' } : { ...found, hold: found.hold ?? holdAnyway });
  if (found === 'damaged') tell('This link is damaged, and its query cannot be read. Here is an example instead.');
}

function showState(): void {
  for (const { button, code } of presetButtons) button.ariaPressed = String(code === editor.code);
  byId('held').hidden = !hold;
  byId('held').textContent = hold ? HOLD_WORDS[hold] : '';
  byId('as-you-type').hidden = hold !== undefined;
  byId('undo').hidden = true;
  tell('');
}

function tell(notice: string): void {
  byId('notice').textContent = notice;
}

async function openFiles(dropped: readonly File[]): Promise<void> {
  const [first] = dropped;
  if (first === undefined) return;
  for (const file of dropped) files.set(file.name, file);
  byId('file-names').textContent = [...files.keys()].join(', ');
  // A query that has lost its file, by a reload or in a link, is kept.
  if (dropped.some(({ name }) => editor.code.includes('files[') && editor.code.includes(name))) return run(true);

  tell(`Reading ${first.name}…`);
  byId('main').ariaBusy = 'true';
  try {
    replaceWith(await (await loadingRunner).starterFor(first));
  } catch (error) {
    tell(`${first.name} could not be read. ${(error as Error).message}`);
    byId('main').ariaBusy = 'false';
  }
}

async function copyLink(): Promise<void> {
  try {
    await navigator.clipboard.writeText(linkTo(editor.code));
    tell(files.size > 0 ? 'The link is copied. It holds the query, but not your files.' : 'The link is copied.');
  } catch {
    saveDraft(draft());
    tell('The browser would not copy the link. It is in the address bar.');
  }
}

const presetButtons = PRESETS.map(({ name, code }) => {
  const button = element('button', '', name);
  button.addEventListener('click', () => replaceWith(code));
  return { button, code };
});

byId('presets').append(...presetButtons.map(({ button }) => button));
byId('run').addEventListener('click', runOnRequest);
byId('undo').addEventListener('click', () => history.back());
byId('share').addEventListener('click', copyLink);
addEventListener('popstate', () => showAddress());
addEventListener('pagehide', () => noteRunning(false));
addEventListener(
  'keydown',
  (event) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    // The editor would insert a line.
    event.preventDefault();
    event.stopPropagation();
    runOnRequest();
  },
  { capture: true },
);
acceptFiles(openFiles);
showAddress(endedWhileRunning() ? 'crash' : undefined);
