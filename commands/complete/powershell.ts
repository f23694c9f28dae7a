import { powerShellLiteral } from '../../src/base/shell.js';
import type { Command } from '../command.js';
import { suggest } from './suggest.js';

const CURSOR = '\0';
/** A word runs up to a space outside quotes. A quote may still be open at the end. */
const WORD = /(?:'(?:[^']|'')*'?|"(?:[^"`]|""|`.)*"?|`.|[^\s'"`])+/gs;
const PART = /'((?:[^']|'')*)'?|"((?:[^"`]|""|`.)*)"?|`(.)/gs;

/** A word's value, with nothing expanded. PowerShell escapes with a backtick, and by doubling a quote. */
function unquote(word: string): string {
  return word.replace(PART, (_, single?: string, double?: string, escaped?: string) => {
    return escaped ?? single?.replaceAll("''", "'") ?? double?.replace(/[`"](.)/gs, '$1') ?? '';
  });
}

const quote = (word: string): string => (/^[\p{L}\w!.-][\p{L}\w!.=-]*$/u.test(word) ? word : powerShellLiteral(word));

/**
 * Answers the PowerShell script. `encoded` is the command in base64, with a NUL at the cursor. Each line of the answer is
 * the text to insert, a NUL and the text to list, in base64. With no lines, PowerShell offers files.
 */
export async function answerPowerShell(commands: readonly Command[], encoded: string): Promise<string> {
  const written: string[] = Buffer.from(encoded, 'base64').toString().match(WORD) ?? [];
  const current = written.findIndex((word) => word.includes(CURSOR));
  if (current < 0) return '';
  const words = written.map((word) => unquote(word.split(CURSOR)[0]));
  const { candidates } = await suggest(commands, words, current);
  // Outside quotes a comma makes a list, of which PowerShell replaces only the last item.
  const [listed = ''] = /^(?:'(?:[^']|'')*'|"(?:[^"`]|""|`.)*"|[^'"\0])*,/s.exec(written[current]) ?? [];
  const kept = unquote(listed);
  const items = candidates.filter((word) => word.startsWith(kept)).map((word) => word.slice(kept.length));
  return items.map((item) => `${Buffer.from(quote(item) + CURSOR + item).toString('base64')}\n`).join('');
}
