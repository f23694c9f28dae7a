/** A border and two spaces go with each column, and one more border with the table. */
const [COLUMN_FRAME, TABLE_FRAME] = [3, 1];

/** Text narrower than this says too little, so later columns are hidden first. Numbers are kept whole. */
const NARROWEST_TEXT = 10;
const WIDEST_WHOLE_NUMBER = 24;

export interface ColumnNeeds {
  labelWidth: number;
  valueWidth: number;
  isNumeric: boolean;
}

/** The widths of the first columns, as many as fit `maxWidth`; the widest give way first. */
export function fitColumns(columns: readonly ColumnNeeds[], maxWidth: number): number[] {
  const natural = columns.map(({ labelWidth, valueWidth }) => Math.max(labelWidth, valueWidth, 1));
  const least: number[] = [];
  let room = maxWidth - TABLE_FRAME;
  for (const [column, { isNumeric, valueWidth }] of columns.entries()) {
    const floor = Math.max(NARROWEST_TEXT, isNumeric ? Math.min(valueWidth, WIDEST_WHOLE_NUMBER) : 0);
    const width = Math.min(natural[column], floor);
    if (width + COLUMN_FRAME > room) break;
    least.push(width);
    room -= width + COLUMN_FRAME;
  }
  if (least.length === 0) return [Math.max(maxWidth - TABLE_FRAME - COLUMN_FRAME, 1)];

  const widths = [...least];
  const wanting = least.map((_, column) => column).sort((a, b) => natural[a] - least[a] - (natural[b] - least[b]));
  for (const [served, column] of wanting.entries()) {
    const extra = Math.min(natural[column] - least[column], Math.floor(room / (wanting.length - served)));
    widths[column] += extra;
    room -= extra;
  }
  return widths;
}
