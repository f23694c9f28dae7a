// `--widths` counts characters, but many programs pad their columns to so many bytes.
import { PlacedLine, type Unit } from '../common/positions.js';
import { cellsAt } from './columns.js';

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

/** The unit of the widths, if some lines have other cells in one than in the other. Characters win a tie. */
export function unitOf(lines: readonly string[], ends: readonly number[]): Unit | undefined {
  const cellsIn = (unit: Unit, line: string): string => cellsAt(new PlacedLine(line, unit), ends).join('\n');
  const telling = lines.filter(
    (line) => Buffer.byteLength(line) > line.length && cellsIn('bytes', line) !== cellsIn('characters', line),
  );
  if (telling.length === 0) return undefined;
  const cutsCharacter = (line: string): boolean => {
    const bytes = Buffer.from(line);
    return ends.some((end) => (bytes[end] & 0xc0) === 0x80);
  };
  const isBytes = !telling.some(cutsCharacter) && fitOf(telling, ends, 'bytes') > fitOf(telling, ends, 'characters');
  return isBytes ? 'bytes' : 'characters';
}
