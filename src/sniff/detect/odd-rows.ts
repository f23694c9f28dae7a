import type { Sample } from '../../io/sample.js';
import type { InputOptions } from '../../options.js';
import { quoted } from '../../text.js';
import { CellKind, isFilled, kindOf } from './cells.js';
import type { Frame } from './frame.js';
import type { Tell } from './guesses.js';
import { countHeaderRows, isHeader, isUnit } from './header.js';
import { type Row, splitRows } from './split.js';
import type { Located } from './table.js';

const TOTAL =
  /^(?:(?:grand |sub-?)?(?:totals?|sum)|summe|gesamt(?:summe)?|totaal|totale|totalt|suma|итого|合計|合计)\s*:?$/i;
const PADDED_COLUMNS = 32;

/** Whether a row is labelled as a total, holds a number, and is the only one with that label. */
function isTotals(row: Row, others: readonly Row[]): boolean {
  const column = row.cells.findIndex(isFilled);
  const label = row.cells[column];
  if (column < 0 || others.length < 2 || !TOTAL.test(label.trim())) return false;
  return (
    row.cells.some((cell) => kindOf(cell) === CellKind.Number) && !others.some(({ cells }) => cells[column] === label)
  );
}

/** The first row of a column whose name ends in a space, or most of whose values have spaces around them. */
function findPadding({ rows, dialect }: Located, headerRows: number): Row | undefined {
  const isPadded = ({ cells, quoted: wasQuoted }: Row, column: number): boolean => {
    const cell = cells[column];
    if (!cell || wasQuoted?.[column] || cell.trim().length === cell.length || !isFilled(cell)) return false;
    return cell.trimEnd() !== cell || !(dialect.skipInitialSpace && (column > 0 || dialect.delimiter === ' '));
  };
  const body = rows.slice(headerRows, headerRows + 6);
  for (let column = 0; column < Math.min(rows[0].cells.length, PADDED_COLUMNS); column++) {
    if (headerRows > 0 && rows[0].cells[column].endsWith(' ') && isPadded(rows[0], column)) return rows[0];
    const padded = body.filter((row) => isPadded(row, column));
    if (padded.length > 1 && 2 * padded.length >= body.length) return padded[0];
  }
  return undefined;
}

/** The rows of the whole sample if a quick search finds that it may hold an odd one, and else those of its head. */
function rowsToSearch(sample: Sample, frame: Frame, { rows, dialect, start }: Located): readonly Row[] {
  if (frame.head.isWhole) return rows;
  const { bytes } = sample;
  const header = frame.head.lines[rows[0].line];
  const bare = `\n${dialect.delimiter.repeat(rows[0].cells.length - 1)}`;
  const lastLines = sample.isWhole
    ? bytes
        .toString('utf8', Math.max(0, bytes.length - 1024))
        .trimEnd()
        .split('\n')
        .slice(-2)
    : [];
  const mayHold =
    bytes.includes(header, bytes.indexOf(header) + 1) ||
    (bytes.includes(bare) && (bytes.includes(`${bare}\n`) || bytes.includes(`${bare}\r`))) ||
    lastLines.some((line) => line.split(dialect.delimiter).some((cell) => TOTAL.test(cell.replaceAll('"', '').trim())));
  return mayHold ? splitRows({ ...frame.all(), from: start }, dialect) : rows;
}

/** Tells of rows in the sample that are kept, though they may not be data. */
export function tellOddRows(
  sample: Sample,
  frame: Frame,
  table: Located,
  headerRows: number,
  options: InputOptions,
  tell: Tell,
): void {
  if (table.rows.length <= headerRows) return;
  const padded = options.trim || options.trimChars !== undefined ? undefined : findPadding(table, headerRows);
  if (padded)
    tell(
      { code: 'padded-cells', message: 'kept the spaces around names or values', hint: '--trim strips them' },
      padded.line,
    );

  const names = table.rows[0].cells;
  const mayBeHeader = headerRows === 1 && options.headerRows === undefined && options.onError !== 'repair';
  const count = mayBeHeader ? countHeaderRows(table.rows) : 1;
  if (count > 1) {
    const { cells, line } = table.rows[count - 1];
    const [code, what] = cells.some(isUnit) ? ['units-row', 'units'] : ['second-header', 'a second header row'];
    tell(
      { code, message: `kept a row that looks like ${what}`, hint: `--header-rows ${count} joins it to the header` },
      line,
    );
  }
  if (names.length < 2) return;

  const rows = rowsToSearch(sample, frame, table);
  const body = rows.slice(Math.max(headerRows, count), rows.length - (options.skipFooter ?? 0));
  const bare = options.skipEmptyRows
    ? []
    : body.filter(({ cells }) => !cells[0] && cells.length > 1 && !cells.some(isFilled));
  if (bare.length > 0) {
    tell(
      { code: 'empty-row', message: 'kept a row of bare delimiters', hint: '--skip-empty-rows drops such rows' },
      bare[0].line,
      bare.length,
    );
  }
  const isRepeat = ({ cells }: Row): boolean =>
    cells[1] === names[1] && names.every((name, at) => name.trim() === cells[at]?.trim());
  const repeats = headerRows > 0 && options.onError !== 'repair' ? body.filter(isRepeat) : [];
  if (repeats.length > 0 && isHeader(table.rows, 0)) {
    const hint = '--on-error repair drops such rows';
    tell(
      { code: 'repeated-header', message: 'kept a row that repeats the header', hint },
      repeats[0].line,
      repeats.length,
    );
  }
  const seesEnd = frame.head.isWhole || (rows !== table.rows && frame.all().isWhole);
  const last = seesEnd && !options.skipFooter ? body.findLastIndex(({ cells }) => cells.some(isFilled)) : -1;
  if (last >= 0 && isTotals(body[last], body.slice(0, last))) {
    const message = `kept a last row that looks like totals: ${quoted(body[last].cells.find(isFilled) ?? '')}`;
    tell({ code: 'totals-row', message, hint: `--skip-footer ${body.length - last} drops it` }, body[last].line);
  }
}
