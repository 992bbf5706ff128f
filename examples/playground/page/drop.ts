import { byId } from './dom.js';

/** Takes files that are dropped anywhere on the page, or chosen with its button. */
export function acceptFiles(onFiles: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>('picker');
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    onFiles([...(picker.files ?? [])]);
    // Otherwise the same file could not be chosen again.
    picker.value = '';
  });

  const onDrag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    // The editor would take the file for text to insert.
    event.stopPropagation();
    byId('drop').hidden = event.type !== 'dragover';
    if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, { capture: true });
}
