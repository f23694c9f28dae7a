import { decodeHTMLStrict } from 'entities/decode';

const [BAR, BACKSLASH] = ['|', '\\'].map((character) => character.charCodeAt(0));
const isBlank = (character: string | undefined): boolean => character === ' ' || character === '\t';

/** A part of `text` without spaces and tabs at its ends. Other white space belongs to the value. */
function trimmed(text: string, from: number, to: number): string {
  let [start, end] = [from, to];
  while (start < end && isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  return text.slice(start, end);
}

/** A row's cells as they are written. The bars at its ends are optional. */
export function splitRow(line: string): string[] {
  const row = trimmed(line, 0, line.length);
  const cells: string[] = [];
  let start = row.charCodeAt(0) === BAR ? 1 : 0;
  for (let at = start; at < row.length; at++) {
    const code = row.charCodeAt(at);
    if (code === BACKSLASH) at++;
    if (code !== BAR) continue;
    cells.push(trimmed(row, start, at));
    start = at + 1;
  }
  if (start < row.length || cells.length === 0) cells.push(trimmed(row, start, row.length));
  return cells;
}

/** An escape, a code span, a line break, a numbered character or a named one. */
const MARKUP = /\\([!-/:-@[-`{-~])|(``?)[^`]+\2|(<br ?\/?>)|&#(\d{1,7}|x[\da-f]{1,6});|&[a-z][a-z\d]{1,31};/gi;

/** A cell's value. Emphasis, links and code stay as they are written. */
export function cellValue(written: string): string {
  if (!/[\\<&]/.test(written)) return written;
  return written.replace(MARKUP, (markup, escaped?: string, code?: string, lineBreak?: string, number?: string) => {
    if (code) return markup.replaceAll('\\|', '|');
    if (number === undefined) return escaped ?? (lineBreak ? '\n' : decodeHTMLStrict(markup));
    const codePoint = Number(`0${number}`);
    const isCharacter = codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff);
    return isCharacter ? String.fromCodePoint(codePoint) : markup;
  });
}
