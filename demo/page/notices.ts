import { byId } from './dom.ts';

/** Says what the page is busy with, or with no text, that it is done. */
export function showProgress(text = ''): void {
  byId('progress').textContent = text;
}

export function showProblem(problem: unknown): void {
  byId('problem-text').textContent = problem instanceof Error ? problem.message : String(problem);
  byId('problem').hidden = false;
}

export function clearProblem(): void {
  byId('problem').hidden = true;
}
