import { byId, element } from './dom.ts';

type Subject = 'start' | 'server' | 'reload' | 'tiles' | 'choices';

/** What is wrong now. Each subject is told and taken back by itself. */
export class Problems {
  private readonly texts = new Map<Subject, string>();

  /** No text takes it back. */
  set(subject: Subject, text = ''): void {
    if (text === (this.texts.get(subject) ?? '')) return;
    this.texts.set(subject, text);
    const lines = [...this.texts.values()].filter((line) => line !== '');
    byId('problems').replaceChildren(...lines.map((line) => element('p', {}, line)));
    byId('problems').hidden = lines.length === 0;
  }
}
