import { currentShell } from '../../base/shell.js';
import { printable, shellWord } from '../../base/text.js';
import type { SniffResult } from '../result.js';
import { reportOptions } from '../saved-dialect.js';

const hexEscape = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

/** `text` as one word of a shell command, on one line and safe to show on a terminal. */
export function safeWord(text: string): string {
  if (printable(text) === text) return shellWord(text);
  // No file on Windows has such a name, and its shells have no way to spell one.
  if (currentShell() !== 'posix') return shellWord(printable(text));
  // Octal has a fixed length, so a digit that follows it is safe in every shell that knows $'…'.
  const escaped = Array.from(Buffer.from(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w .,/-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `$'${escaped.join('')}'`;
}

const ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

/** A delimiter or the like, as its flag reads it back. */
function spellToken(token: string): string {
  if (token === '\t') return 'tab';
  // cmd and PowerShell do not agree on how to quote `"`, `$`, `%` and the backtick.
  const escaped = currentShell() === 'posix' ? /[\0-\x1f\x7f\\]|^t(?=ab$)/gi : /[\0-\x1f\x7f\\"$%`]|^t(?=ab$)/gi;
  return token.replace(escaped, (found) => ESCAPES[found] ?? hexEscape(found.charCodeAt(0)));
}

/** The options that pin the detection. Among several inputs, each line ends with its file. */
export function flagsReport(result: SniffResult, isOneOfSeveral: boolean): string {
  const options = reportOptions(result);
  const words: string[] = [];
  const add = (flag: string, value?: string | number): void => {
    if (value !== undefined) words.push(flag, safeWord(String(value)));
  };
  add('--member', options.member);
  add('--from', options.from);
  add('--encoding', options.encoding);
  for (const name of ['delimiter', 'quote', 'escape', 'newline', 'comment'] as const) {
    const token = options[name];
    if (token === false) words.push(`--no-${name}`);
    else add(`--${name}`, token && spellToken(token));
  }
  if (result.dialect) words.push(options.skipInitialSpace ? '--skip-initial-space' : '--keep-initial-space');
  add('--skip-lines', options.skipLines);
  if (options.header === false) words.push('--no-header');
  add('--header-rows', options.headerRows);
  add('--sheet', options.sheet);
  add('--table', options.table);
  add('--json-path', options.jsonPath);
  if (isOneOfSeveral) add('--', result.file);
  return `${words.join(' ')}\n`;
}
