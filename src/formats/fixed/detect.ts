import type { Options } from '../../base/options.js';
import { countRowsAbove, looksAbove } from '../../layout/preamble.js';
import { PlacedLine } from '../common/positions.js';
import { cellsAt, findColumns, holdsCells, isRule, linesUp } from './columns.js';

/** The shares of rows that must keep to the columns, and of values that must line up with their column's name. */
const [FITTING_SHARE, ALIGNED_SHARE] = [0.9, 0.75];
const MOST_WORDS_IN_NAME = 4;

/** Whether a cell reads as a column's name, and not as a sentence, a setting's label or a value like `below`. */
function isName(cell: string, below: string): boolean {
  const shape = (text: string): string => text.replace(/\d+/g, '9');
  const isValue = /^[-+.]?\d[\d.,:/eE+-]*$/.test(cell) && !/^(?:19|20)\d\d$/.test(cell);
  const isSentence = cell.split(' ').length > MOST_WORDS_IN_NAME || /(?:[a-z]{4}[.!]|:)$|^[=*-]$/.test(cell);
  return (
    !isValue && !isSentence && (cell === '' || (cell !== below && (/^\d+$/.test(cell) || shape(cell) !== shape(below))))
  );
}

/** Whether some whole lines, but for a footer of `footerLines`, are columns that have been padded to stand under a header. */
export function isAligned(lines: readonly string[], footerLines: number): boolean {
  const [header, ...below] = lines.filter(holdsCells);
  below.splice(Math.max(below.length - footerLines, 0));
  const hasRule = below.length > 0 && isRule(below[0]);
  const texts = hasRule ? below.slice(1) : below;
  if (texts.length === 0 || below.some((line) => line.includes('\t'))) return false;
  const columns = findColumns(header, below);
  const { names, unit } = columns;
  const rows = texts.flatMap((text) => {
    const line = new PlacedLine(text, unit);
    const cuts = columns.cuts(line);
    return cuts ? [{ line, cells: cellsAt(line, cuts) }] : [];
  });
  if (names.length < 2 || rows.length < Math.floor(FITTING_SHARE * texts.length + 0.5)) return false;
  if (hasRule && below[0].trim().split(/ +/).length === names.length) return true;

  const labels = columns.labels(new PlacedLine(header, unit));
  const isPadded = [header, ...texts].filter((line) => /\S {2}/.test(line.trimEnd())).length;
  const filled = rows.filter(({ cells }) => cells.filter((cell) => cell !== '').length > 1);
  if (isPadded < Math.max(texts.length / 4, 1) || 2 * filled.length <= rows.length) return false;
  // Quoted values are for the reader of delimited text, unless they are quoted for show, as by `docker ps`.
  const isShouted = !/[a-z]/.test(header);
  if (!isShouted && (texts.some((text) => /(?:^| )"/.test(text)) || rows.length * names.length < 3)) return false;
  return names.every((name, column) => {
    const values = rows.filter(({ cells }) => cells[column] !== '');
    const share = columns.isByWords ? ALIGNED_SHARE / 3 : ALIGNED_SHARE;
    const isLinedUp =
      labels[column] === '' || values.filter(({ line }) => linesUp(line, name)).length >= share * values.length;
    return isLinedUp && isName(labels[column], rows[0].cells[column]);
  });
}

/** The rows in which a title is looked for. */
const TOP_LINES = 64;

/** The number of lines above the header: titles and settings, with the blank lines among them. */
export function countTitleLines(lines: readonly string[], options: Options): number {
  if (!looksAbove(options) || options.strict) return 0;
  const rows = lines.slice(0, TOP_LINES).flatMap((text, line) => {
    const followsGap = lines[line - 1]?.trim() === '';
    return holdsCells(text) && !isRule(text) ? [{ cells: text.trim().split(/ {2,}/), line, followsGap }] : [];
  });
  const index = countRowsAbove(rows, options);
  if (index === 0) return 0;
  // Names with single spaces between them also look like a title, but the rows line up straight under those.
  const { line, followsGap } = rows[index];
  return (followsGap || !isAligned(lines, 0)) && isAligned(lines.slice(line, TOP_LINES), 0) ? line : 0;
}
