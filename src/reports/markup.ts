import { printable } from '../base/text.js';

const ENTITIES: Record<string, string | undefined> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

/** Text for an attribute or an element of XML or HTML. XML has no way to write some characters, so they are spelt out. */
export function escapeMarkup(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]|\p{Surrogate}/gu, (character) => `\\u${character.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"]/g, (character) => ENTITIES[character] as string);
}

/** Text for Markdown, in which it must make no markup, link, mention or reference. */
export function escapeMarkdown(text: string): string {
  const escaped = printable(text).replace(
    /[<>&\\`*[\]|~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\./giu,
    (character) => ENTITIES[character] ?? `\\${character}`,
  );
  // GitHub looks for these after it has read the escapes, and everywhere but in code.
  return /@|#\d|:[a-z_]{2,}:/.test(text) ? `<code>${escaped}</code>` : escaped;
}

/** The characters that GitHub takes in a comment, 65,536, less some for a report's last words. */
export const COMMENT_ROOM = 60_000;

/** The first of `lines` whose sizes come to no more than `room`. */
export function fitting(lines: readonly string[], room: number, sizeOf = (line: string) => line.length): string[] {
  let left = room;
  const end = lines.findIndex((line) => {
    left -= sizeOf(line);
    return left < 0;
  });
  return lines.slice(0, end < 0 ? undefined : end);
}
