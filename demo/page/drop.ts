import { byId } from './dom.ts';

/** Takes files dropped anywhere on the page, or chosen with the button. */
export function onFiles(open: (files: File[]) => void): void {
  const input = byId<HTMLInputElement>('file');
  byId('data-file').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    // So that the same file, once mended, can be chosen again.
    input.value = '';
    if (files.length > 0) open(files);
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
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) open(files);
  });
}
