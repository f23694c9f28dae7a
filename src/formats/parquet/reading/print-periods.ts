// pandas stores a period as its number in a series that passes through 1970.
import { Kind } from '../../../base/table/batch.js';
import { roughInt64 } from '../bytes.js';
import { printDay, printMoment, timestampPrinter } from './print-times.js';
import type { Printer, TextBuffer } from './texts.js';

type OrdinalPrinter = (out: TextBuffer, ordinal: number) => Kind;

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const FRACTION_DIGITS = new Map(Object.entries({ s: 0, S: 0, ms: 3, L: 3, us: 6, U: 6, ns: 9, N: 9 }));

/** For a year that has `parts` periods. */
function yearPrinter(parts: number, suffix: (part: number) => string): OrdinalPrinter {
  return (out, ordinal) => {
    const years = Math.floor(ordinal / parts);
    const year = String(1970 + years).replace(/\d+/, (digits) => digits.padStart(4, '0'));
    out.text(year + suffix(ordinal - years * parts + 1));
    return Kind.String;
  };
}

const printDate: OrdinalPrinter = (out, days) => (printDay(out, days) ? Kind.Date : Kind.String);

function ordinalPrinter(unit: string, anchor = 'SUN'): OrdinalPrinter | undefined {
  if (/^(?:A|YE?)$/.test(unit)) return yearPrinter(1, () => '');
  if (/^QE?$/.test(unit)) return yearPrinter(4, (quarter) => `Q${quarter}`);
  if (/^ME?$/.test(unit)) return yearPrinter(12, (month) => `-${String(month).padStart(2, '0')}`);
  if (unit === 'D') return printDate;
  // Business days: 1 January 1970 was a Thursday.
  if (unit === 'B') return (out, ordinal) => printDate(out, ordinal + 2 * Math.floor((ordinal + 3) / 5));
  if (/^(?:h|H|min|T)$/.test(unit)) {
    return (out, ordinal) => printMoment(out, 0, ordinal * (/h/i.test(unit) ? 3600 : 60), 0, false);
  }
  if (unit !== 'W' || !WEEKDAYS.includes(anchor)) return undefined;
  return (out, ordinal) => {
    const last = 7 * ordinal - 4 + WEEKDAYS.indexOf(anchor);
    printDay(out, last - 6);
    out.text('/');
    printDay(out, last);
    return Kind.String;
  };
}

/** Prints years, quarters, months and weeks as pandas does, and shorter periods as their start. Undefined if unknown. */
export function periodPrinter(frequency: string): Printer | undefined {
  const [, unit = '', anchor] = /^\d*([a-z]+)(?:-([A-Z]+))?$/i.exec(frequency) ?? [];
  const digits = FRACTION_DIGITS.get(unit);
  if (digits !== undefined) return timestampPrinter(digits, false);
  const print = ordinalPrinter(unit, anchor);
  if (!print) return undefined;
  return (out, { view }, start) => {
    const ordinal = roughInt64(view, start);
    if (Math.abs(ordinal) > 2 ** 40) throw new Error('a period lies outside the calendar');
    return print(out, ordinal);
  };
}
