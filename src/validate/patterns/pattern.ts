import { quoted } from '../../base/text.js';
import { compilePattern as compileGraph } from '../../values/patterns/graph.js';
import { Matcher } from '../../values/patterns/matcher.js';
import { type Flavour, nativePattern } from '../../values/patterns/syntax.js';
import type { Descriptor } from '../../values/schema/descriptor.js';

export interface Pattern {
  test(text: string): boolean;
  /** Absent if it takes an engine that backtracks, which must then run under a time limit. */
  linear?: Matcher;
}

/**
 * A pattern of Table Schema must match the whole text, and one of JSON Schema may match anywhere. The linear engine
 * gets all that it can take: JavaScript's gets lookaround, backreferences and counts above 1,000.
 */
export function compilePattern(pattern: string, flavour: Flavour): Pattern {
  try {
    const linear = new Matcher(compileGraph(pattern, flavour));
    return { linear, test: (text) => linear.test(Buffer.from(text), 0, Buffer.byteLength(text)) };
  } catch (refusal) {
    try {
      const native = nativePattern(pattern, flavour);
      return { test: (text) => native.test(text) };
    } catch (error) {
      throw /linear time|1,000/.test((refusal as Error).message) ? error : refusal;
    }
  }
}

/** Blames `node` if `pattern` cannot be compiled. */
export function checkPattern(node: Descriptor, flavour: Flavour, pattern = node.text()): void {
  try {
    compilePattern(pattern, flavour);
  } catch (error) {
    const cause = (error as Error).message.replace(/^Invalid regular .*\/\w*: /s, '');
    throw node.error(`the pattern ${quoted(pattern)} cannot be used: ${cause[0].toLowerCase()}${cause.slice(1)}`);
  }
}
