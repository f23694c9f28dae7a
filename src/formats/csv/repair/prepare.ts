import { option, optionTaking } from '../../../base/mention.js';
import type { InputOptions } from '../../../base/options.js';
import { joinHeaderRows } from '../../../base/table/names.js';
import { plural } from '../../../base/text.js';
import { isFilled, isTyped, kindOf, TEXT } from '../../../layout/cells.js';
import { countHeaderRows, hasRule, headerKey, isHeader } from '../../../layout/header.js';
import { learnProfile, type Profile } from '../../../layout/profile.js';
import { commonWidth, type Row, type Tell } from '../../../layout/row.js';
import { findWrapping, unwrapFormula } from '../detect/wrapping.js';
import type { Dialect } from '../dialect.js';
import type { Layout } from '../plan.js';
import { dropSurplus, type Mend, mendQuotes, splitOtherwise } from './mend.js';
import { readingsOf } from './readings.js';

/** What repair learns from the sample. So its results depend neither on chunks nor on where reading starts. */
export interface RepairLayout extends Layout {
  profile?: Profile;
  /** The `headerKey` of each header row, if they could not be mistaken for data. */
  headerKeys?: string[];
  /** Set if values are written as `="007"`. */
  hasFormulas?: true;
}

const MEASURED_ROWS = 20;

/**
 * Whether the header lacks a name for the first column, as R writes it. Those cells are then distinct, and are quoted
 * like the names, count the rows, or are the only text.
 */
export function hasRowNames(header: Row, body: readonly Row[]): boolean {
  const firsts = body.map(({ cells }) => cells[0]);
  const isOneShort = body.every(({ cells }) => cells.length === header.cells.length + 1);
  if (!isOneShort || new Set(firsts).size < body.length || !body.some(({ cells }) => isFilled(cells.at(-1) ?? '')))
    return false;
  const counts = firsts.every((cell, index) => cell === String(index + 1));
  const isOnlyText = body.every(
    ({ cells }) => !isTyped(cells[0]) && cells.slice(1).every((cell) => !(kindOf(cell) & TEXT)),
  );
  const isQuoted = header.quoted?.[0] && body.every(({ quoted }) => quoted?.[0]);
  if (
    isQuoted &&
    (counts || body.every(({ cells, quoted }) => cells.some((cell, at) => !quoted?.[at] && isFilled(cell))))
  )
    return true;
  return (counts || isOnlyText) && !/id$|name|^(?:no|nr|key|index|row|#|)$/i.test(header.cells[0].trim());
}

export function mendHeader(header: Row, text: string, body: readonly Row[], dialect: Dialect): Mend | undefined {
  const width = body.length > 0 ? commonWidth(body, () => 1) : header.cells.length;
  const model = { dialect, width, profile: [] };
  const share = body.filter((row) => row.cells.length === width).length / body.length;
  const [reading] = readingsOf(text, dialect);
  // A header of several lines, or with bytes that are not text, is left to the parser.
  if (!reading || text.includes('\ufffd') || header.cells.some((cell) => cell.includes('\n'))) return undefined;
  if (reading.faults > 0) {
    return dialect.lazyQuotes
      ? undefined
      : (splitOtherwise(text, [text], model, true) ?? mendQuotes(text, model, true));
  }
  if (reading.cells.length === width || !(share > 0.8)) return undefined;
  const { cells } = reading;
  if (hasRowNames(header, body)) {
    return {
      code: 'mended-cells',
      cells: ['', ...cells],
      action: 'added a first column with no name, for the row names',
    };
  }
  const split = splitOtherwise(text, cells.length < width / 2 ? [text] : cells, model, true);
  if (split) return split;
  if (cells.length > width) return cells.at(-1) === '' || body.length < 2 ? undefined : dropSurplus(cells, model);
  // Leaving out most rows as too long would lose the table.
  const isLong = (row: Row): boolean => row.cells.slice(cells.length).some((cell) => cell !== '');
  if (body.filter(isLong).length <= body.length / 2) return undefined;
  const added = Array<string>(width - cells.length).fill('');
  return {
    code: 'mended-cells',
    cells: [...cells, ...added],
    action: `added ${plural(added.length, 'column')} with no name`,
  };
}

function tellMend({ action }: Pick<Mend, 'action'>, line: number, tell: Tell): void {
  tell(
    {
      code: 'mended-header',
      message: `mended the header: ${action}`,
      hint: `${option('onError', 'fail')} leaves it as it is`,
    },
    line,
  );
}

/** A header cannot be left out as a bad row can, so `--on-error skip` mends the quotes of one that would stop it. */
export function prepareSkip(
  layout: Layout,
  rows: readonly Row[],
  lines: readonly string[],
  options: InputOptions,
  tell: Tell,
): Layout {
  if (!rows[0]?.isFaulty || layout.headerRows !== 1 || options.fields !== undefined) return layout;
  const mend = mendHeader(rows[0], lines[rows[0].line], rows.slice(1, 1 + MEASURED_ROWS), layout.dialect);
  if (mend?.code !== 'mended-quote') return layout;
  tellMend(mend, rows[0].line, tell);
  return { ...layout, labels: mend.cells };
}

/** Repeats a group's label over the columns that it spans: the empty ones after it that have a label below. */
function spreadGroups(rows: readonly string[][]): string[][] {
  return rows.map((cells, index) => {
    let group = '';
    return cells.map((cell, column) => {
      const hasLabelBelow = rows.slice(index + 1).some((below) => isFilled(below[column] ?? ''));
      if (isFilled(cell) || !hasLabelBelow) group = hasLabelBelow ? cell : '';
      return isFilled(cell) ? cell : group;
    });
  });
}

/** Adds to a layout what `--on-error repair` needs: a mended or joined header, and a profile of the columns. */
export function prepareRepair(
  layout: Layout,
  rows: readonly Row[],
  lines: readonly string[],
  options: InputOptions,
  tell: Tell,
): RepairLayout {
  if (rows.length === 0) return layout;
  const inner = layout.headerRows === 1 && options.delimiter === undefined ? findWrapping(rows) : undefined;
  if (inner) {
    const unwrapped = { ...layout, dialect: { ...layout.dialect, delimiter: inner.delimiter } };
    return {
      ...prepareRepair(unwrapped, inner.rows, [], { ...options, fields: 'any', headerRows: 1 }, tell),
      labels: inner.rows[0].cells,
    };
  }
  const { dialect } = layout;
  const [{ line }] = rows;
  let { headerRows } = layout;
  let labels: string[] | undefined;
  let header = rows.slice(0, headerRows).map((row) => row.cells);

  const mayChange = headerRows === 1 && options.fields === undefined;
  const mend = mayChange && mendHeader(rows[0], lines[line], rows.slice(1, 1 + MEASURED_ROWS), dialect);
  const count = headerRows === 1 && !mend && options.headerRows === undefined ? countHeaderRows(rows) : 1;
  if (mayChange && !mend && options.headerRows === undefined && hasRule(rows)) {
    [headerRows, labels] = [2, header[0]];
    tellMend({ action: 'dropped the row of dashes under it' }, line, tell);
  } else if (mend) {
    labels = mend.cells;
    header = [labels];
    tellMend(mend, line, tell);
  } else if (count > 1) {
    headerRows = count;
    header = rows.slice(0, count).map((row) => row.cells);
    const spread = spreadGroups(header.map((cells) => cells.map((cell) => cell.trim())));
    const hasGroups = spread.some((cells, index) =>
      cells.some((cell, column) => cell !== header[index][column].trim()),
    );
    if (hasGroups && mayChange && !header.flat().join().includes('\ufffd')) labels = joinHeaderRows(spread);
    tell(
      {
        code: 'joined-header',
        message: `joined ${count} header rows`,
        hint: `${optionTaking('headerRows', 'N')} says how many there are`,
      },
      line,
    );
  }

  const hasFormulas = rows.some(({ cells }) => cells.some((cell) => cell.startsWith('="'))) || undefined;
  if (hasFormulas && mayChange && headerRows === 1) labels = (labels ?? header[0]).map(unwrapFormula);
  const body = rows.slice(headerRows);
  const width = labels?.length ?? rows[0].cells.length;
  const profile = learnProfile(
    body,
    body.some((row) => row.cells.length === width) ? width : commonWidth(body, () => 1),
  );
  const isTold = header.length > 0 && isHeader([{ cells: header[0], line }, ...body], 0);
  return {
    ...layout,
    headerRows,
    labels,
    profile,
    hasFormulas,
    headerKeys: isTold ? header.map(headerKey).filter((key) => key !== '') : [],
  };
}
