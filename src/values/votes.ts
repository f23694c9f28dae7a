// Finds how a column is ordered from a sample of its cells. Unlike the type of an output, which every cell must fit,
// the order is that of most cells: a few others only spoil the column.
import { Kind } from '../base/table/batch.js';
import { MISSING } from './advice.js';
import { DAYS, type DateOrder, dayOrderOf, ISO_DAY, mayBeDate, momentReader } from './dates/spellings.js';
import { isWholeNumber } from './kinds.js';
import type { Meaning, Spelling } from './meaning.js';
import { looksLikeCode } from './number-reader.js';
import { Numerals } from './numerals.js';
import { booleanReader, MISFIT } from './reading.js';

/** Such as `$5` or `1,250`: no number as it stands, but no sign either that its column is text. */
const DRESSED_NUMBER = /^\s*[-+(<>]?\p{Sc}?\s?[-+]?[.,]?\d[\d.,' \u00a0\u202f]{0,40}(?:\p{Sc}|[%)])?$/u;
const VERSION = /^\d+\.\d\d?(?:\.\d+)+$/;

/** So many misfits are a few even in a short column. In a long one, up to a tenth are. */
const FEW = 3;
/** A column whose first cells are all words is text, whatever follows. */
const MOST_WORDS = 200;

const areFew = (misfits: number, values: number): boolean => misfits < values && misfits <= Math.max(FEW, values / 10);

/** What the cells of one input's column look like. Those that mean no value, such as `n/a`, are not counted. */
export class Votes {
  ambiguousDate?: string;
  private readonly counts = { all: 0, number: 0, moment: 0, time: 0, boolean: 0, dressed: 0, codes: 0, words: 0 };
  /** How many cells each pattern of a day fits, besides ISO 8601. */
  private readonly days = new Map<string, number>();
  private readonly hasParts = { number: false, moment: false };
  private hasVersions = false;
  private readonly numerals: Numerals;

  constructor(spelling: Spelling) {
    this.numerals = new Numerals(spelling);
  }

  /** The order of a column, given the votes of each of its inputs. */
  static outcome(votes: readonly Votes[]): Pick<Meaning, 'order' | 'hasParts'> {
    const total = (count: (each: Votes) => number): number => votes.reduce((sum, each) => sum + count(each), 0);
    const [all, numbers, dressed, codes, times, words, booleans] = (
      ['all', 'number', 'dressed', 'codes', 'time', 'words', 'boolean'] as const
    ).map((key) => total(({ counts }) => counts[key]));
    const hasParts = (order: 'number' | 'moment'): boolean => votes.some((each) => each.hasParts[order]);
    const moments = total(({ counts, days }) => counts.moment + Math.max(0, ...days.values()));
    if (areFew(all - moments, moments)) return { order: 'moment', hasParts: hasParts('moment') };
    // `12E103` is a code among integers, and a number among fractions.
    const hasCodes = votes.some((each) => each.hasVersions) || (codes > 0 && !hasParts('number'));
    if (areFew(all - numbers - dressed, numbers) && dressed <= numbers && !hasCodes) {
      return { order: 'number', hasParts: hasParts('number') };
    }
    // Cells such as `25:30` show that a column holds spans or scores, and no times of day.
    if (areFew(words, times) && times + words === all) return { order: 'time' };
    return { order: all > 0 && booleans === all ? 'boolean' : 'text' };
  }

  /** Takes a cell that is not empty. True once the column is known to be text. */
  add(bytes: Buffer, start: number, end: number, kind: Kind): boolean {
    const { counts, numerals } = this;
    counts.all++;
    if (numerals.read(bytes, start, end, kind)) {
      counts.number++;
      if (kind === Kind.String && looksLikeCode(bytes, start, end)) counts.codes++;
      else this.hasParts.number ||= !isWholeNumber(numerals.bytes, numerals.start, numerals.end);
    } else if (booleanReader.kindOf(bytes, start, end) !== MISFIT) counts.boolean++;
    else if (!this.addDate(bytes, start, end)) {
      const text = bytes.toString('utf8', start, end);
      if (MISSING.test(text)) counts.all--;
      else if (VERSION.test(text)) this.hasVersions = true;
      // Beside decimal commas, `1.200` is a number whose value alone is in doubt.
      else if (numerals.isDoubtful) counts.number++;
      else if (DRESSED_NUMBER.test(text)) counts.dressed++;
      else if (!/\d/.test(text)) counts.words++;
    }
    return counts.words === MOST_WORDS && counts.words === counts.all;
  }

  /** The pattern that most days fit. Undefined if they are in ISO 8601, or if two orders fit as many and none is given. */
  day(order?: DateOrder): string | undefined {
    const [[best, most] = [], ...others] = [...this.days].sort(([, a], [, b]) => b - a);
    if (!most || !dayOrderOf(best)) return best;
    const [rival, count = 0] = others.find(([day]) => dayOrderOf(day) && day[2] === best?.[2]) ?? [];
    if (order && order !== dayOrderOf(best) && areFew(most - count, count)) return rival;
    return order || count < most ? best : undefined;
  }

  private addDate(bytes: Buffer, start: number, end: number): boolean {
    const fits = (day?: string): boolean => {
      const reader = momentReader(day);
      const isDate = reader.parse(bytes, start, end);
      if (isDate && day) this.hasParts.moment ||= reader.hasTime;
      return isDate;
    };
    if (!mayBeDate(bytes, start, end)) return false;
    if (fits(ISO_DAY) || fits()) return ++this.counts[bytes[start + 4] === 0x2d ? 'moment' : 'time'] > 0;
    const days = DAYS.filter(fits);
    for (const day of days) this.days.set(day, (this.days.get(day) ?? 0) + 1);
    if (days.filter(dayOrderOf).length > 1) this.ambiguousDate ??= bytes.toString('latin1', start, end);
    return days.length > 0;
  }
}
