// `--widths` counts characters, but many programs pad their columns to so many bytes.
import { PlacedLine, type Unit } from '../common/positions.js';

/** How well lines suit widths that end at `ends`: they are as long as all together, and no cut falls inside a word. */
function fitOf(lines: readonly string[], ends: readonly number[], unit: Unit): number {
  let fit = 0;
  for (const text of lines) {
    const { outline } = new PlacedLine(text, unit);
    const isClean = (end: number): boolean => outline[end - 1] === ' ' || (outline[end] ?? ' ') === ' ';
    fit += Number(outline.length === ends.at(-1)) + ends.filter(isClean).length;
  }
  return fit;
}

/** The unit of the widths, as some lines show it. Characters win a tie, and wherever bytes would cut one in two. */
export function unitOf(lines: readonly string[], ends: readonly number[]): Unit {
  const telling = lines.filter((line) => Buffer.byteLength(line) > line.length);
  const cutsCharacter = (line: string): boolean => {
    const bytes = Buffer.from(line);
    return ends.some((end) => (bytes[end] & 0xc0) === 0x80);
  };
  return !telling.some(cutsCharacter) && fitOf(telling, ends, 'bytes') > fitOf(telling, ends, 'characters') ? 'bytes' : 'characters';
}
