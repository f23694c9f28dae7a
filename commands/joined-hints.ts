// A joined table is detected on its own, so a flag that a hint offers for it would go to the main input.
import { LAYOUT_OPTIONS, SYNTAX_OPTIONS } from '../src/api/options-table.js';
import { shellWord } from '../src/base/text.js';
import { flagNames, type Settings, tableFlags } from './flags/flag.js';

const MAIN_FLAGS = tableFlags({ ...SYNTAX_OPTIONS, ...LAYOUT_OPTIONS })
  .flatMap(flagNames)
  .filter((name) => !/^--(?:trim|max-record-size)/.test(name));

/** The hint of a notice or an error, with the way to follow it if it is about a joined table. */
export function hintFor({ file, hint }: { file?: string; hint?: string }, { join = [] }: Settings): string | undefined {
  const isJoined = join.some((spec) => 'path' in spec && spec.path === file);
  const isMisplaced = isJoined && hint?.match(/--[a-z-]+/g)?.some((name) => MAIN_FLAGS.includes(name));
  return isMisplaced ? `${hint}; give that to csvjet convert ${shellWord(file ?? '')}, and join its output` : hint;
}
