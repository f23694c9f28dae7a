// Two values can look the same and differ, as they do with a doubled or a no-break space. Reports spell those out.

const NAMES: Record<string, string | undefined> = {
  '\t': 'tab',
  '\n': 'line break',
  '\r\n': 'line break CRLF',
  '\r': 'line break CR',
  '\u00a0': 'no-break space',
  '\u00ad': 'soft hyphen',
  '\u200b': 'zero-width space',
  '\u2009': 'thin space',
  '\u202f': 'narrow no-break space',
  '\ufeff': 'byte order mark',
};

/** The joiners U+200C and U+200D are left alone, since Persian, Indic scripts and emoji are written with them. */
const CHARACTER = String.raw`\r\n|[\t\n\r\u00a0\u00ad\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]`;
const IN_CELL = new RegExp(`^ +| {2,}| $|${CHARACTER}`, 'g');
const IN_MESSAGE = new RegExp(` {2,}|${CHARACTER}`, 'g');
/** A value as `quoted` puts it in a message. */
const QUOTED = /"((?:[^"\\]|\\.)*)"/g;

function signOf(found: string): string {
  if (found[0] === ' ') return '␣'.repeat(found.length);
  return `‹${NAMES[found] ?? `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`}›`;
}

/** A cell's text with a sign for each space or character that a reader would miss. */
export const revealCell = (text: string): string => text.replace(IN_CELL, signOf);

/** A text with a sign in the place of each combining accent. */
export const revealMarks = (text: string): string => text.replace(/[\u0300-\u036f\u3099\u309a]/g, signOf);

/** Like `revealCell`, for a sentence that quotes values. */
export const revealMessage = (text: string): string =>
  text.replace(QUOTED, (_, value) => `"${revealCell(value)}"`).replace(IN_MESSAGE, signOf);

/** Finds the signs in revealed text, for a report that can set them off. */
export const SIGNS = new RegExp(`␣+|‹(?:${Object.values(NAMES).join('|')}|U\\+[\\dA-F]{4})›`, 'g');
