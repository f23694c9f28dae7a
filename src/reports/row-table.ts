import { clip, clipPair, shownColumns } from './excerpts.js';
import { escapeMarkup } from './markup.js';
import { cellHtml, messageHtml } from './page.js';

/** More columns than this do not fit a wide screen. */
const MOST_COLUMNS = 8;
/** Where no cell is marked the row itself is the news, and so many of its cells are shown. */
const WHOLE_ROW_COLUMNS = 40;
/** A card has the marked cells, and this many of the first others to tell its row by. */
const CARD_COLUMNS = 2;
const MARKED_LENGTH = 300;
const OTHER_LENGTH = 60;

export interface ShownRow {
  /** Where the row is, such as its number. */
  place: string;
  cells: readonly string[];
  /** The columns of the cells to mark. */
  marked: readonly number[];
  /** The row as it was. With it, a marked cell shows both of its values. */
  before?: readonly string[];
  /** A sentence below the row. */
  note?: string;
}

export interface RowTable {
  /** It names the file, and stays in view with the labels. */
  title: string;
  /** The label above the rows' places. */
  placeLabel: string;
  header: readonly string[];
  rows: readonly ShownRow[];
  /** The columns that tell the rows apart, and so are always shown. */
  key?: readonly number[];
  showsWholeRows?: boolean;
}

function cellContent({ cells, marked, before }: ShownRow, column: number): string {
  const text = cells[column] ?? '';
  const show = (value: string): string => (value === '' ? '<span class="quiet">empty</span>' : cellHtml(value));
  if (!marked.includes(column)) return cellHtml(clip(text, OTHER_LENGTH));
  if (!before) return show(clip(text, MARKED_LENGTH));
  const [was, is] = clipPair(before[column] ?? '', text, MARKED_LENGTH).map(show);
  return `<del>${was}</del><ins>${is}</ins>`;
}

/** Rows under their header, with some cells marked. Of a wide table it shows the marked columns and the first others. */
export function* rowTable({ title, placeLabel, header, rows, key = [], showsWholeRows }: RowTable): Generator<string> {
  const wanted = new Set([...key, ...rows.flatMap(({ marked }) => marked)]);
  const columns = shownColumns(header.length, wanted, showsWholeRows ? WHOLE_ROW_COLUMNS : MOST_COLUMNS);
  const isCrowded = columns.length > MOST_COLUMNS + 1;
  const labels = header.map((label) => clip(label, OTHER_LENGTH));
  const place = escapeMarkup(placeLabel);
  const count = ` (${columns.length} of ${header.length} columns)`;
  // A card with a marked cell shows fewer columns still, so there the count would be wrong.
  const part = columns.length === header.length ? '' : showsWholeRows ? count : `<span class="idle">${count}</span>`;
  const span = `colspan="${columns.length + 1}"`;
  yield `<table class="rows${isCrowded ? ' crowded' : ''}"><col><col span="${Math.max(columns.length, 1)}"><thead>`;
  yield `<tr class="title"><th ${span}>${escapeMarkup(title)}${part}`;
  yield `<tr class="labels"><th>${place}${columns.map((column) => `<th>${cellHtml(labels[column])}`).join('')}</thead>\n`;
  for (const row of rows) {
    const cell = (column: number, position: number): string => {
      const isMarked = row.marked.includes(column);
      const isIdle = row.marked.length > 0 && position >= CARD_COLUMNS && !key.includes(column);
      const style = isMarked ? (row.before ? 'changed' : 'fault') : isIdle && 'idle';
      const start = `<td${style ? ` class="${style}"` : ''} data-label="${escapeMarkup(labels[column])}">`;
      // A crowded table is cards at any width, and no card shows such a cell.
      return style === 'idle' && isCrowded ? '' : start + cellContent(row, column);
    };
    yield `<tbody><tr><th data-label="${place}">${escapeMarkup(row.place)}${columns.map(cell).join('')}`;
    yield `${row.note ? `<tr><td class="note" ${span}>${messageHtml(row.note)}` : ''}</tbody>\n`;
  }
  yield '</table>\n';
}
