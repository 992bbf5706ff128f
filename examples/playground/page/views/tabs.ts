import { element } from '../dom.js';

/** Buttons of which one is pressed. It calls `onChoose` at once for that one, and again after each click. */
export function drawTabs(names: readonly string[], chosen: string, onChoose: (name: string) => void): HTMLElement[] {
  const choose = (name: string) => {
    for (const button of buttons) button.ariaPressed = String(button.textContent === name);
    onChoose(name);
  };
  const buttons = names.map((name) => {
    const button = element('button', '', name);
    button.addEventListener('click', () => choose(name));
    return button;
  });
  choose(chosen);
  return buttons;
}
