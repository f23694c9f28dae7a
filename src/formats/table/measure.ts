import stringWidth from 'string-width';

const PLAIN_ASCII = /^[ -~]*$/;
const graphemes = new Intl.Segmenter();

/** The terminal columns that printable text takes. */
export function widthOf(text: string): number {
  return PLAIN_ASCII.test(text) ? text.length : stringWidth(text);
}

/** The length of the longest start of `text` that fits `width` and splits no character. */
function fittingLength(text: string, width: number): number {
  if (PLAIN_ASCII.test(text.slice(0, width + 1))) return Math.min(text.length, width);
  let used = 0;
  // Segmenting takes time in proportion to the whole string, so it is given no more than could fit.
  const start = text.slice(0, 32 * (width + 1));
  for (const { segment, index } of graphemes.segment(start)) {
    used += stringWidth(segment);
    if (used > width) return index;
  }
  return start.length;
}

/** `text`, or as much of it as fits with an ellipsis. */
export function clip(text: string, width: number): string {
  return fittingLength(text, width) === text.length ? text : `${text.slice(0, fittingLength(text, width - 1))}…`;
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
