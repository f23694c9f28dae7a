import { option, together } from '../base/mention.js';
import { asNull, asText, LONGEST_WORD, MISSING, namesSeparator, numberAdvice, typeFlag } from './advice.js';
import { DateGuess } from './dates/guess.js';
import type { ValueFormat } from './parsers/field.js';
import { numberParser } from './parsers/number.js';
import { createValueParser } from './parsers/parser.js';

/** The types and patterns that read a date. Two mean that the cell does not show which number is the day. */
function dateFlags(text: string, name: string): string[] {
  const [guess, cell] = [new DateGuess(), Buffer.from(text)];
  guess.add(cell, 0, cell.length);
  const patterns = guess.pattern ? [guess.pattern] : (guess.patterns ?? []);
  return patterns.map(({ type, format }) =>
    typeFlag(name, `${type}:${guess.hasFractions ? format.replace('%S', '%S.%f') : format}`),
  );
}

/** What to do about a cell that does not fit its declared type. */
export function declaredAdvice(text: string, name: string, format: ValueFormat): string {
  const { type, decimalChar = '.', groupChar } = format;
  if (MISSING.test(text) || text === '') return asNull(text);
  if (type === 'integer' || type === 'number') {
    const isFraction = type === 'integer' && numberParser({ ...format, type: 'number' }).parse(text);
    if (isFraction) return `${typeFlag(name, 'number')} takes numbers that are not whole`;
    const advice = numberAdvice(text, name, { decimalChar, groupChar });
    const hasFraction =
      type === 'integer' &&
      namesSeparator(advice) &&
      !advice.startsWith(option('trim')) &&
      !/^-?\d{1,3}(?:\D\d{2,3})*\D\d{3}$/.test(text);
    return hasFraction ? together(typeFlag(name, 'number'), advice) : advice;
  }
  if (type === 'boolean') return `${asText(name)}; a ${option('schema')} can name trueValues and falseValues`;
  if (type !== 'date' && type !== 'time' && type !== 'datetime') return asText(name);
  const [first, second] = dateFlags(text, name);
  if (first) return second ? `${first} reads the day first, and ${second} the month` : `${first} reads it`;
  const loose = createValueParser({ type, format: 'any' }).parse(text);
  // The type `date` would lose a time of day.
  if (loose && !loose.isGuess)
    return `${typeFlag(name, `${type === 'date' && text.includes(':') ? 'datetime' : type}:any`)} reads it`;
  if (!/\d/.test(text) && text.length <= LONGEST_WORD) return asNull(text);
  return `${asText(name)}; a pattern can follow the type, as in ${type}:${type === 'time' ? '%H:%M' : '%d/%m/%y'}`;
}
