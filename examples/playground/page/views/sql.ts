import type { Translation } from '../../protocol.js';
import { byId, type Child, element } from '../dom.js';
import { withCode } from './notes.js';
import { drawTabs } from './tabs.js';

/** Quoted names and text are matched too, so that no keyword is found inside them. */
const TOKEN = /("(?:[^"]|"")*"|'(?:[^']|'')*'|\b[A-Z]{2,}\b|\$\d+|\?\d*)/;

let chosen = 'DuckDB';

export function showSql(translations: readonly Translation[]): void {
  const dialects = translations.map(({ dialect }) => dialect);
  const tabs = drawTabs(dialects, chosen, (dialect) => {
    chosen = dialect;
    const translation = translations[dialects.indexOf(dialect)];
    byId('sql').replaceChildren(...(translation ? drawTranslation(translation) : []));
  });
  byId('dialects').replaceChildren(...tabs);
}

function drawTranslation(translation: Translation): HTMLElement[] {
  if ('refusal' in translation) {
    return [element('p', 'refusal', element('strong', '', 'No SQL. '), ...drawRefusal(translation.refusal))];
  }
  const { sql, parameters, remarks } = translation;
  const values =
    parameters.length > 0 && element('span', '', ' Parameters: ', element('code', '', parameters.join(', ')));
  return [element('pre', '', ...sql.split(TOKEN).map(drawPiece)), element('p', 'footer', remarks.join(' '), values)];
}

/** A callback is quoted in backticks, and may hold some of its own. */
function drawRefusal(refusal: string): Child[] {
  const [, before, callback, after = ''] = /^(.*?, in )`(.*)`(.*)$/s.exec(refusal) ?? [];
  if (before === undefined) return withCode(refusal);
  return [...withCode(before), element('code', '', callback), ...withCode(after)];
}

function drawPiece(piece: string, position: number): HTMLElement | string {
  if (position % 2 === 0 || piece.startsWith('"')) return piece;
  if (piece.startsWith("'")) return element('span', 'token-string', piece);
  return element('span', /^[$?]/.test(piece) ? 'token-number' : 'token-keyword', piece);
}
