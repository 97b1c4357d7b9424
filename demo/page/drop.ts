import { byId } from './dom.ts';

/** Takes a file dropped anywhere on the page, or chosen with the button. */
export function onFile(open: (file: File) => void): void {
  const input = byId<HTMLInputElement>('file');
  byId('data-file').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    // So that the same file, once mended, can be chosen again.
    input.value = '';
    if (file) open(file);
  });

  const hint = byId('drop-hint');
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hint.hidden = false;
  });
  addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) hint.hidden = true;
  });
  addEventListener('drop', (event) => {
    event.preventDefault();
    hint.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (file) open(file);
  });
}
