import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import { quoted } from '../../base/text.js';

const keepsHidden = (): string => `${option('strict', true)} keeps hidden rows and cells`;

/** For the code of each notice, its message and hint. */
const WORDING = {
  'hidden-row': () => ({ message: 'left out a row that the page hides', hint: keepsHidden() }),
  'hidden-cell': () => ({ message: 'left out a cell that the page hides', hint: keepsHidden() }),
  'hidden-text': (text: string) => ({ message: `the text ${text} is hidden: it counts only in a cell with no other` }),
  'struck-text': (text: string) => ({
    message: `the text ${text} is struck out: it counts only in a cell with no other`,
  }),
};

export type Omission = keyof typeof WORDING;

/** What a table has that a reader does not take for its values. It is told only if that table is the one read. */
export class Omissions {
  /** The line of the row that is being read. */
  line = 0;
  private found?: Map<Omission, { line: number; text: string; count: number }>;

  add(code: Omission, describe: () => string = () => ''): void {
    this.found ??= new Map();
    const known = this.found.get(code);
    if (known) known.count++;
    else this.found.set(code, { line: this.line, text: describe(), count: 1 });
  }

  tell(file: string, events: Events): void {
    for (const [code, { line, text, count }] of this.found ?? []) {
      events.tell({ code, file, line, ...WORDING[code](quoted(text)) }, count);
    }
  }
}
