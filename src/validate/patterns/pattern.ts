import { RE2JS } from 're2js';
import { quoted } from '../../base/text.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { type Flavour, nativePattern, portablePattern } from './syntax.js';

export interface Pattern {
  test(text: string): boolean;
  /** Absent if it takes an engine that backtracks, which must then run under a time limit. */
  linear?: RE2JS;
}

/** Lookaround and backreferences. RE2 would take some of the latter for other escapes. */
const BACKTRACKING = /\\[k1-9]|\(\?<?[=!]|\(\?P=/;

/**
 * A pattern of Table Schema must match the whole text, and one of JSON Schema may match anywhere. RE2 runs in linear
 * time and gets all that it can take: JavaScript's engine gets lookaround, backreferences and counts above 1,000.
 */
export function compilePattern(pattern: string, flavour: Flavour): Pattern {
  const portable = portablePattern(pattern, flavour);
  const isWhole = flavour === 'xml';
  let refusal: unknown;
  try {
    if (!BACKTRACKING.test(portable)) {
      const linear = RE2JS.compile(RE2JS.translateRegExp(portable));
      return { linear, test: (text) => (isWhole ? linear.testExact(text) : linear.test(text)) };
    }
  } catch (error) {
    refusal = error;
  }
  try {
    const native = nativePattern(portable, isWhole);
    return { test: (text) => native.test(text) };
  } catch (error) {
    throw refusal ?? error;
  }
}

/** Blames `node` if `pattern` cannot be compiled. */
export function checkPattern(node: Descriptor, flavour: Flavour, pattern = node.text()): void {
  try {
    compilePattern(pattern, flavour);
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: |: `.*|^Invalid regular .*\/\w*: /gs, '');
    throw node.error(`the pattern ${quoted(pattern)} cannot be used: ${cause.toLowerCase()}`);
  }
}
