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
