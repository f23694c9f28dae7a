/** A border and two spaces go with each column, and one more border with the table. */
const [COLUMN_FRAME, TABLE_FRAME] = [3, 1];

/** How far text is clipped: to the first width if that lets every column show, and else only to the second. */
const [SQUEEZED_TEXT, READABLE_TEXT] = [10, 20];
const WIDEST_WHOLE_NUMBER = 24;
const WIDEST_WHOLE_LABEL = 48;

export interface ColumnNeeds {
  labelWidth: number;
  valueWidth: number;
  isNumeric: boolean;
}

/** The least widths of the first columns that fit, with their names and numbers whole. */
function leastWidths(columns: readonly ColumnNeeds[], maxWidth: number, narrowestText: number): number[] {
  const widths: number[] = [];
  let room = maxWidth - TABLE_FRAME;
  for (const { labelWidth, valueWidth, isNumeric } of columns) {
    const forValues = Math.min(valueWidth, isNumeric ? WIDEST_WHOLE_NUMBER : narrowestText);
    const width = Math.max(Math.min(labelWidth, WIDEST_WHOLE_LABEL), forValues, 1);
    room -= width + COLUMN_FRAME;
    if (room < 0) break;
    widths.push(width);
  }
  return widths;
}

/** The widths of the first columns, as many as fit `maxWidth`; the widest give way first. */
export function fitColumns(columns: readonly ColumnNeeds[], maxWidth: number): number[] {
  const natural = columns.map(({ labelWidth, valueWidth }) => Math.max(labelWidth, valueWidth, 1));
  const squeezed = leastWidths(columns, maxWidth, SQUEEZED_TEXT);
  const least = squeezed.length === columns.length ? squeezed : leastWidths(columns, maxWidth, READABLE_TEXT);
  if (least.length === 0) return [Math.max(maxWidth - TABLE_FRAME - COLUMN_FRAME, 1)];

  let room = least.reduce((left, width) => left - width - COLUMN_FRAME, maxWidth - TABLE_FRAME);
  const widths = [...least];
  const wanting = least.map((_, column) => column).sort((a, b) => natural[a] - least[a] - (natural[b] - least[b]));
  for (const [served, column] of wanting.entries()) {
    const extra = Math.min(natural[column] - least[column], Math.floor(room / (wanting.length - served)));
    widths[column] += extra;
    room -= extra;
  }
  return widths;
}

/**
 * The widths of all columns, for a pager that scrolls sideways. They fit the screen if that leaves their text readable,
 * and otherwise each is as wide as it needs, up to one screen.
 */
export function spreadColumns(columns: readonly ColumnNeeds[], screenWidth: number): number[] {
  const fits = leastWidths(columns, screenWidth, READABLE_TEXT).length === columns.length;
  return fits ? fitColumns(columns, screenWidth) : columns.map((column) => fitColumns([column], screenWidth)[0]);
}
