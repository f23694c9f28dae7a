import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Batch } from '../../base/table/batch.js';
import { isContinuationByte } from '../../base/text.js';
import { byteClass, EscapingEncoder } from '../common/escaping-encoder.js';

/** What may be markup, what a terminal would obey, and the first bytes of white space, which a reader would trim. */
const SPECIAL = byteClass(/[\\|*_`~$[<&:. \0-\x1f\x7f\xc2\xe1-\xe3\xef]/);
const IS_WORD_BYTE = byteClass(/\w/);
const IS_LETTER_OR_DIGIT = /^[\p{L}\p{N}]/u;
const [SPACE, UNDERSCORE, HASH, SEMICOLON, SLASH, LOWER_W] = Buffer.from(' _#;/w');

/** Emphasis, code, strikethrough and formulas all need their mark twice. */
const PAIRED_MARKS = '*_`~$';
/** What makes a bracket a link, an image or a footnote. */
const LINK_SIGNS = ['](', '][', '[^', '[['];

/** Writes cells that show just their text. What cannot be markup, such as `a_b`, `$5` or `[kg]`, is left alone. */
export class MarkdownEncoder extends EscapingEncoder {
  /** For the marks that the cell has been searched for, whether they can be markup in it. */
  private readonly activeMarks = new Map<string, boolean>();
  /** The end of the latest run of underscores, and whether it is inside a word. */
  private run = { end: 0, isInWord: false };

  constructor(
    private readonly width: number,
    private readonly events: Events,
  ) {
    super({ start: '| ', between: ' | ', end: ' |\n', empty: '|  |\n' }, SPECIAL);
  }

  protected override check(batch: Batch): undefined {
    const { origins } = batch;
    for (let row = 0; row < batch.rowCount; row++) {
      if (batch.rowWidth(row) <= this.width) continue;
      this.events.count('wide-row', origins.file, () => ({
        line: origins.line(row),
        message: 'a row is wider than the header: its last cells are written, but Markdown viewers do not show them',
        hint: `${option('names')} can name more columns`,
      }));
    }
  }

  protected override openCell(): void {
    if (this.activeMarks.size > 0) this.activeMarks.clear();
    this.run.end = 0;
  }

  protected escape(at: number): number {
    const byte = this.bytes[at];
    if (byte === SPACE || byte > 0x7f) return this.escapeOuterSpace(at, byte === SPACE ? 1 : byte < 0xe0 ? 2 : 3);
    const character = String.fromCharCode(byte);
    if (byte < SPACE || byte === 0x7f) this.put(character === '\n' ? '<br>' : `&#${byte};`);
    else if (!this.isMarkup(character, at)) this.put(character);
    else this.put(character === '<' ? '&lt;' : character === '&' ? '&amp;' : `\\${character}`);
    return at + 1;
  }

  private escapeOuterSpace(at: number, length: number): number {
    const character = at === this.start || at + length === this.end ? this.bytes.toString('utf8', at, at + length) : '';
    if (!/\s/.test(character)) return this.keep(at, length);
    this.put(`&#${character.charCodeAt(0)};`);
    return at + length;
  }

  private isMarkup(character: string, at: number): boolean {
    const { bytes, start, end } = this;
    const isW = (back: number): boolean => (bytes[at - back] | 0x20) === LOWER_W;
    if (character === '.') return at - start >= 3 && isW(1) && isW(2) && isW(3);
    if (character === ':') return at + 2 < end && bytes[at + 1] === SLASH && bytes[at + 2] === SLASH;
    if (character === '<') return at + 1 < end && bytes[at + 1] !== SPACE;
    if (character === '&') return this.startsEntity(at);
    if (character === '_' && this.isInWord(at)) return false;
    return character === '[' || PAIRED_MARKS.includes(character) ? this.isActive(character) : true;
  }

  private startsEntity(at: number): boolean {
    const { bytes, end } = this;
    const name = bytes[at + 1] === HASH ? at + 2 : at + 1;
    let after = name;
    while (after < end && IS_WORD_BYTE[bytes[after]]) after++;
    return after > name && after < end && bytes[after] === SEMICOLON;
  }

  private isInWord(at: number): boolean {
    const { bytes, start, end, run } = this;
    if (at < run.end) return run.isInWord;
    for (run.end = at; run.end < end && bytes[run.end] === UNDERSCORE; ) run.end++;
    let before = at - 1;
    while (before > start && isContinuationByte(bytes[before])) before--;
    const isLetter = (first: number): boolean =>
      bytes[first] < 0x80
        ? IS_WORD_BYTE[bytes[first]] === 1
        : IS_LETTER_OR_DIGIT.test(bytes.toString('utf8', first, first + 4));
    run.isInWord = at > start && run.end < end && isLetter(before) && isLetter(run.end);
    return run.isInWord;
  }

  private isActive(mark: string): boolean {
    let isActive = this.activeMarks.get(mark);
    if (isActive === undefined) {
      const cell = this.bytes.subarray(this.start, this.end);
      isActive =
        mark === '[' ? LINK_SIGNS.some((sign) => cell.includes(sign)) : cell.indexOf(mark) < cell.lastIndexOf(mark);
      this.activeMarks.set(mark, isActive);
    }
    return isActive;
  }
}
