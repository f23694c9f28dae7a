import stringWidth from 'string-width';

const PLAIN_ASCII = /^[ -~]*$/;
const graphemes = new Intl.Segmenter();

/** What takes no room of its own: marks above or below a letter, joiners, and the later parts of a Hangul syllable. */
const OVERLAID = /(?!\u00ad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;

/** string-width goes by a grapheme's first character. A terminal gives each letter of `न्दी` or `ｶﾞ` its own room. */
function graphemeWidth(grapheme: string): number {
  if (EMOJI.test(grapheme)) return stringWidth(grapheme);
  let width = 0;
  for (const character of grapheme.replace(OVERLAID, '')) width += character < '\u1100' ? 1 : stringWidth(character);
  return width;
}

/** The terminal columns that printable text takes. */
export function widthOf(text: string): number {
  if (PLAIN_ASCII.test(text)) return text.length;
  let width = 0;
  for (const { segment } of graphemes.segment(text)) width += graphemeWidth(segment);
  return width;
}

/** The length of the longest start of `text` that fits `width` and splits no character. */
function fittingLength(text: string, width: number): number {
  if (PLAIN_ASCII.test(text.slice(0, width + 1))) return Math.min(text.length, width);
  let used = 0;
  // Segmenting takes time in proportion to the whole string, so it is given no more than could fit.
  const start = text.slice(0, 32 * (width + 1));
  for (const { segment, index } of graphemes.segment(start)) {
    used += graphemeWidth(segment);
    if (used > width) return index;
  }
  return start.length;
}

/** `text`, or as much of it as fits with an ellipsis. */
export function clip(text: string, width: number): string {
  return fittingLength(text, width) === text.length ? text : `${text.slice(0, fittingLength(text, width - 1))}…`;
}

/** The same with the ellipsis in the middle, since long names often differ only at their ends. */
export function clipMiddle(text: string, width: number): string {
  if (fittingLength(text, width) === text.length) return text;
  const last = Array.from(graphemes.segment(text.slice(-32 * width)), ({ segment }) => segment);
  let end = '';
  while (last.length > 0 && widthOf(last.at(-1) + end) <= width / 3) end = last.pop() + end;
  return clip(text, width - widthOf(end)) + end;
}

/** Lines of at most `width`, broken at spaces where there are any. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = text;
  for (let length = fittingLength(rest, width); length < rest.length; length = fittingLength(rest, width)) {
    // A character wider than the column still has to go somewhere.
    const end = rest.slice(0, length + 1).lastIndexOf(' ');
    const line = rest.slice(0, end > 0 ? end : length || fittingLength(rest, 2) || 1);
    lines.push(line);
    rest = rest.slice(end > 0 ? end + 1 : line.length);
  }
  return [...lines, rest];
}
