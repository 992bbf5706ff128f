/** Text, and how many places it takes in a terminal. */
export interface Fitted {
  readonly text: string;
  readonly width: number;
}

/** These would break the line, steer the terminal, or turn the direction of the cells that follow. */
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const INVISIBLE = /^[\p{Mn}\p{Cf}]+$/u;
/** No character that a reader sees as one is made of more units than this. */
const MAX_UNITS = 16;

let segmenter: Intl.Segmenter | undefined;

function escaped(control: string): string {
  const json = JSON.stringify(control).slice(1, -1);
  return json === control ? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}` : json;
}

function charactersOf(text: string): string[] {
  segmenter ??= Intl.Segmenter && new Intl.Segmenter('en');
  if (segmenter === undefined || /^[ -~]*$/.test(text)) return [...text];
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Text on one line, cut to at most `room` places and never inside a character. */
export function fit(given: string, room: number): Fitted {
  const start = given.slice(0, room * MAX_UNITS);
  let whole: Fitted = { text: '', width: 0 };
  let beforeMark = whole;
  for (const character of charactersOf(start.replace(CONTROLS, escaped))) {
    const width = whole.width + widthOfCharacter(character);
    whole = { text: whole.text + character, width };
    if (width < room) beforeMark = whole;
    if (width > room) break;
  }
  const fits = whole.width <= room && start.length === given.length;
  return fits ? whole : { text: `${beforeMark.text}…`, width: beforeMark.width + 1 };
}

function widthOfCharacter(character: string): number {
  if (INVISIBLE.test(character)) return 0;
  return WIDE.test(character) ? 2 : 1;
}
