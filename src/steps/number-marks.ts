import type { Trait } from '../base/format.js';
import type { Options } from '../base/options.js';

/** Whether the output shows numbers differently from text, and goes by the kinds of a table that has any. */
export function setsNumbersApart(output: readonly Trait[], { quoteStyle }: Options): boolean {
  return output.includes('delimited') ? quoteStyle === 'nonnumeric' : output.includes('aligns-numbers');
}
