import { compareNumberBytes } from '../exact-number.js';
import type { Span } from '../span.js';
import { calendarDate, dayNumber } from './calendar.js';
import type { Moment, TemporalType } from './moment.js';
import { DateParser } from './parser.js';
import { ISO_SYNTAX, LOOSE_ISO_SYNTAX } from './syntax.js';

const parsers: Partial<Record<TemporalType | 'loose', DateParser>> = {};

function parserOf(type: TemporalType | 'loose'): DateParser {
  parsers[type] ??= new DateParser(type === 'loose' ? LOOSE_ISO_SYNTAX : ISO_SYNTAX[type]);
  return parsers[type];
}

/** Reads the default format of `type`, which is also the spelling of its values. */
export function readIso(text: string, type: TemporalType): Moment | undefined {
  const moment = parserOf(type).read(text);
  // XML Schema lets 24:00:00 stand for the start of the next day.
  if (moment || type !== 'datetime' || !/T24:00:00(?!\.0*[1-9])/.test(text)) return moment;
  const eve = parserOf(type).read(text.replace('T24', 'T00'));
  return eve && { ...eve, ...calendarDate(dayNumber(eve.year, eve.month, eve.day) + 1) };
}

/** Reads a day, maybe with a time, in the usual forms of ISO 8601. */
export const readLooseIso = (text: string): Moment | undefined => parserOf('loose').read(text);

/** Whole seconds since the year 1 began. It leaves in `fraction` the point and the digits after it. */
function instantOf({ bytes, start, end }: Span, fraction: Span): number {
  const parser = parserOf(bytes[start + 2] === 0x3a ? 'time' : 'loose');
  parser.parse(bytes, start, end);
  fraction.bytes = bytes;
  fraction.start = Math.max(parser.fractionStart - 1, 0);
  fraction.end = parser.fractionEnd;
  return parser.seconds;
}

const fractions: Span[] = [0, 1].map(() => ({ bytes: Buffer.alloc(0), start: 0, end: 0 }));

/** Orders two times, or two dates that may have times, in ISO 8601. One without a zone counts as UTC. */
export function compareInstants(a: Span, b: Span): number {
  return instantOf(a, fractions[0]) - instantOf(b, fractions[1]) || compareNumberBytes(fractions[0], fractions[1]);
}
