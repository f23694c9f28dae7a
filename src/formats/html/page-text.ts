import { grownBuffer } from '../../base/bytes.js';

const [SPACE, TAB, LF, FORM_FEED, CR] = Buffer.from(' \t\n\f\r');
const [NO_BREAK_LEAD, NO_BREAK_TAIL] = Buffer.from('\xa0');

/** The length of the white space or no-break space at `at`, or 0. */
export function blankLength(bytes: Buffer, at: number): number {
  const byte = bytes[at];
  if (byte > SPACE) return byte === NO_BREAK_LEAD && bytes[at + 1] === NO_BREAK_TAIL ? 2 : 0;
  return byte === SPACE || byte === LF || byte === TAB || byte === CR || byte === FORM_FEED ? 1 : 0;
}

export function isAllBlank(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at += blankLength(bytes, at)) if (blankLength(bytes, at) === 0) return false;
  return true;
}

/** A part of a page's text. `start` is -1 while it has none. */
export interface Stretch {
  start: number;
}

/**
 * The text of all tables as a browser shows it, in one buffer. A cell is a range of it, so a cell that holds a table
 * has that table's text at no cost.
 */
export class PageText {
  bytes: Buffer = Buffer.alloc(0);
  size = 0;
  /** The open stretches that have no text yet. They start with the next character that is not a collapsed space. */
  private readonly waiting: Stretch[] = [];
  private owesSpace = false;

  /** Starts a stretch, or starts it again without the text that it has. */
  begin(stretch: Stretch): void {
    if (stretch.start >= 0) this.size = stretch.start;
    else this.owesSpace = true;
    stretch.start = -1;
    this.waiting.push(stretch);
  }

  /** Ends the stretch that began last, at `size`. */
  end(stretch: Stretch): void {
    if (stretch.start < 0) {
      this.waiting.pop();
      stretch.start = this.size;
    }
    this.owesSpace = true;
  }

  separate(): void {
    this.owesSpace = true;
  }

  addCollapsed(source: Buffer, start: number, end: number): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + end - start + 1);
    for (let at = start; at < end; ) {
      const blank = blankLength(source, at);
      if (blank > 0) this.owesSpace = true;
      else this.put(source[at]);
      at += blank || 1;
    }
  }

  /** Adds text with its white space. As in a browser, a line end in the source is a line feed, whatever its form. */
  addVerbatim(source: Buffer, start: number, end: number, isSource: boolean): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + end - start + 1);
    for (let at = start; at < end; at++) {
      if (!isSource || source[at] !== CR) this.put(source[at]);
      else if (source[at + 1] !== LF) this.put(LF);
    }
  }

  /** A range as a label: clipped, since a cell may hold most of a page. */
  label(start: number, end: number): string {
    return this.bytes.toString('utf8', start, Math.min(end, start + 1000));
  }

  private put(byte: number): void {
    if (this.owesSpace) this.bytes[this.size++] = SPACE;
    this.owesSpace = false;
    while (this.waiting.length > 0) (this.waiting.pop() as Stretch).start = this.size;
    this.bytes[this.size++] = byte;
  }
}
