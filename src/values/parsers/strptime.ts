import type { Moment } from '../dates/moment.js';
import { DateParser } from '../dates/parser.js';
import { strptimeSyntax } from '../dates/syntax.js';

export { expandPattern } from '../dates/syntax.js';

/** A reader of strings for a strptime pattern. It throws a `FormatFault` if the pattern makes no sense. */
export function compilePattern(pattern: string): (text: string) => Moment | undefined {
  const parser = new DateParser(strptimeSyntax(pattern));
  return (text) => parser.read(text);
}
