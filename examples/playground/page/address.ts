// Keeps the query in the URL's fragment, which is never sent to a server, and in the browser's history.

export interface Draft {
  readonly code: string;
  /** Why it must not run until the user asks, if it must not. Editing it is not asking. */
  readonly hold?: 'link' | 'crash' | undefined;
}

const PREFIX = '#code=';
const RUNNING_KEY = 'quern-running';

/** Safari refuses more than 100 changes of the URL in 30 seconds. */
const URL_DELAY_MS = 400;

let pendingUrl: number | undefined;

/**
 * The query of the present entry of the history. Only this page can give an entry a state, and a link cannot carry one,
 * so an entry without it came from elsewhere.
 */
export function readDraft(): Draft | 'none' | 'damaged' {
  window.clearTimeout(pendingUrl);
  const saved: SavedDraft | null = history.state;
  if (saved !== null) return JSON.parse(storage()?.getItem(saved.id) ?? 'null') ?? saved;
  if (!location.hash.startsWith(PREFIX)) return 'none';
  try {
    return { code: decode(location.hash.slice(PREFIX.length)), hold: 'link' };
  } catch {
    return 'damaged';
  }
}

/** Keeps an edit. The URL follows a moment later, and the tab's storage covers a reload in between. */
export function saveDraft(draft: Draft): void {
  window.clearTimeout(pendingUrl);
  const saved: SavedDraft | null = history.state;
  if (saved !== null && store(saved.id, draft)) {
    pendingUrl = window.setTimeout(() => writeEntry('replaceState', saved.id, draft), URL_DELAY_MS);
  } else {
    writeEntry('replaceState', saved?.id ?? newId(), draft);
  }
}

/** Goes on to a new entry, so that Back returns to the present one. */
export function pushDraft(present: Draft, next: Draft): void {
  window.clearTimeout(pendingUrl);
  writeEntry('replaceState', history.state?.id ?? newId(), present);
  writeEntry('pushState', newId(), next);
}

/**
 * Notes that a script is running. One that fills the memory takes the tab with it, and would do so again on each reload.
 * Leaving the page in the ordinary way must clear the note.
 */
export function noteRunning(isRunning: boolean): void {
  if (isRunning) store(RUNNING_KEY, true);
  else storage()?.removeItem(RUNNING_KEY);
}

export function endedWhileRunning(): boolean {
  return storage()?.getItem(RUNNING_KEY) === 'true';
}

export function linkTo(code: string): string {
  return new URL(PREFIX + encode(code), location.href).href;
}

interface SavedDraft extends Draft {
  readonly id: string;
}

function writeEntry(method: 'pushState' | 'replaceState', id: string, draft: Draft): void {
  store(id, draft);
  history[method]({ ...draft, id } satisfies SavedDraft, '', linkTo(draft.code));
}

function newId(): string {
  return `quern-draft-${Math.random().toString(36).slice(2)}`;
}

function store(key: string, value: unknown): boolean {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    // The storage is full or forbidden. An older draft there must not win over the history's.
    storage()?.removeItem(key);
    return false;
  }
}

function storage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}

/** As base64url, which chat programs and Markdown leave alone. */
function encode(code: string): string {
  const bytes = Array.from(new TextEncoder().encode(code), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function decode(text: string): string {
  const bytes = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
