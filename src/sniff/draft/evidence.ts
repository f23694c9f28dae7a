import { stringParser } from '../../values/parsers/string.js';
import { Shape } from './shape.js';

/** Enough for the states of a country. */
const MOST_CODES = 60;
const LONGEST_CODE = 60;

const parses = (format: string) => {
  const { parse } = stringParser(format);
  return (text: string): boolean => parse(text) !== undefined;
};
const isUri = parses('uri');

/** The formats of Table Schema that text may have. Any `word:word` is a URI, so only a URL counts as a sign of one. */
const FORMATS: [format: string, fits: (text: string) => boolean][] = [
  ['email', parses('email')],
  ['uuid', parses('uuid')],
  ['uri', (text) => text.includes('://') && isUri(text)],
];

/** What a column's values, in their order, say about those to come. It takes bounded memory. */
export class Evidence {
  filled = 0;
  /** How often each text occurs, while they are few and short enough to be codes. */
  counts?: Map<string, number> = new Map();
  /** The number of values up to the last one that was new. */
  lastNewAt = 0;
  /** The number of stretches of one value. */
  runs = 0;
  /** The one length of all the values; null once there are two. */
  length?: number | null;
  readonly shape = new Shape();
  private formats = FORMATS;
  private previous?: string;

  get format(): string | undefined {
    return this.filled > 0 ? this.formats[0]?.[0] : undefined;
  }

  /** Whether more values could tell nothing. */
  get isSettled(): boolean {
    return !this.counts && this.formats.length === 0 && this.shape.isLost && this.length === null;
  }

  /** Takes a value that is not empty. */
  add(text: string): void {
    const count = this.counts?.get(text) ?? 0;
    this.filled++;
    if (text !== this.previous) this.runs++;
    this.previous = text;
    this.counts?.set(text, count + 1);
    if (count > 0) return;
    this.lastNewAt = this.filled;
    if (text.length > LONGEST_CODE || (this.counts?.size ?? 0) > MOST_CODES) this.counts = undefined;
    if (this.formats.length > 0) this.formats = this.formats.filter(([, fits]) => fits(text));
    this.length = this.length === undefined || this.length === text.length ? text.length : null;
    this.shape.add(text);
  }
}
