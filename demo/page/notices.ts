import { byId } from './dom.ts';
import { inVisitorWords } from './visitor-words.ts';

/** Says what the page is busy with, or with no text, that it is done. */
export function showProgress(text = ''): void {
  byId('progress').textContent = text;
}

/** Several are shown a line each. */
export function showProblem(...problems: unknown[]): void {
  const messages = problems.map((problem) => (problem instanceof Error ? problem.message : String(problem)));
  byId('problem-text').textContent = messages.map(inVisitorWords).join('\n');
  byId('problem').hidden = false;
}

export function clearProblem(): void {
  byId('problem').hidden = true;
}
