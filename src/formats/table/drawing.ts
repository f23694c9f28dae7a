import { Chalk, type ChalkInstance } from 'chalk';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { positionalName } from '../../base/table/names.js';
import { plural, printable } from '../../base/text.js';
import { clip, clipMiddle, widthOf, wrap } from '../common/text-width.js';
import { type ColumnNeeds, fitColumns, spreadColumns } from './fit.js';
import { drawFrame, type Frame } from './frame.js';

const NUMBER = /^[+-]?(?:\d[\d,.]*|\.\d+)(?:[eE][+-]?\d+)?%?$/;

/** A longer cell does not make its column any wider. */
const WIDEST_COLUMN = 1000;

/** Under a header that stays in view, a column of numbers has room for so many more digits than the sample showed. */
const SPARE_DIGITS = 2;

/** The hidden columns to name before there is room for advice. */
const FEWEST_NAMES = 3;

/** One line with as many of the hidden columns' names as fit, and with advice if that leaves room for some. */
function hiddenLine(names: readonly string[], maxWidth: number): string {
  const start = `${plural(names.length, 'column')} hidden: `;
  for (const advice of [` (${option('to', 'vertical')} shows all)`, '']) {
    let [listing, line] = ['', ''];
    for (const [index, name] of names.entries()) {
      listing += (index > 0 ? ', ' : '') + printable(name);
      const longer = `${start}${listing}${index + 1 < names.length ? ', …' : ''}${advice}`;
      if (widthOf(longer) > maxWidth) break;
      line = advice === '' || index + 1 >= Math.min(names.length, FEWEST_NAMES) ? longer : '';
    }
    if (line !== '') return line;
  }
  return clip(start + printable(names[0]), maxWidth);
}

/**
 * A table drawn row by row. A row that needs other widths than those before it starts a new frame.
 *
 * A pager that scrolls sideways gets every column, and may keep the first header in view. There the widths stay as they
 * are, and a later cell that needs more room pushes the rest of its own row aside.
 */
export class Drawing {
  private readonly paint: ChalkInstance;
  private readonly labels: string[];
  private readonly columns: ColumnNeeds[] = [];
  private widths: number[] = [];
  private frame?: Frame;
  private hasRule = false;
  private readonly isPaged: boolean;
  private readonly isSpread: boolean;
  private hiddenAtStart = 0;

  constructor(
    header: readonly string[],
    sample: readonly (readonly string[])[],
    private readonly options: Options,
    { isPaged = false, isWhole = false } = {},
  ) {
    this.isPaged = isPaged;
    this.isSpread = isPaged && options.paging?.scrollsSideways === true;
    this.paint = new Chalk({ level: options.color ? 1 : 0 });
    this.labels = [...header];
    this.measure(header.map(() => ''));
    for (const row of sample) this.measure(row);
    for (const [column, needs] of this.columns.entries()) {
      const values = sample.map((row) => row[column] ?? '').filter((value) => value !== '');
      needs.isNumeric = values.length > 0 && values.every((value) => NUMBER.test(value));
      if (this.isSpread && needs.isNumeric && !isWhole) needs.valueWidth += SPARE_DIGITS;
    }
  }

  /** The top of the table. A pager's reader may never reach the bottom, and so hears of hidden columns first. */
  start(): string {
    const top = this.reframe();
    if (!this.isPaged) return top;
    this.hiddenAtStart = this.labels.length - this.widths.length;
    return this.hiddenColumns() + top;
  }

  row(cells: readonly string[]): string {
    const mayReframe = !this.isSpread || cells.length > this.columns.length;
    const reframed = mayReframe && this.measure(cells) ? this.reframe() : '';
    const rule = this.hasRule ? '' : (this.frame?.rule ?? '');
    this.hasRule = true;
    return reframed + rule + this.lines(cells, (text) => text);
  }

  /** The bottom of the table, and the columns that did not fit. */
  end(): string {
    const isTold = this.labels.length - this.widths.length === this.hiddenAtStart;
    return (this.frame?.bottom ?? '') + (isTold ? '' : this.hiddenColumns());
  }

  private hiddenColumns(): string {
    const hidden = this.labels
      .slice(this.widths.length)
      .map((label, index) => label || positionalName(this.widths.length + index));
    return hidden.length === 0 ? '' : `${this.paint.dim(hiddenLine(hidden, this.options.maxWidth ?? Infinity))}\n`;
  }

  /** A cell's lines: one, unless cells wrap. */
  private cellLines(text: string): string[] {
    return (this.options.wrap ? text.split(/\r?\n/) : [text]).map(printable);
  }

  private cellWidth(text: string): number {
    return Math.min(Math.max(...this.cellLines(text.slice(0, WIDEST_COLUMN)).map(widthOf)), WIDEST_COLUMN);
  }

  /** Notes the room that a row needs. Returns whether that is more than any row before it. */
  private measure(cells: readonly string[]): boolean {
    let hasGrown = cells.length > this.columns.length;
    for (const [column, text] of cells.entries()) {
      this.labels[column] ??= positionalName(column);
      this.columns[column] ??= {
        labelWidth: this.options.omitHeader ? 0 : this.cellWidth(this.labels[column]),
        valueWidth: 0,
        isNumeric: false,
      };
      const width = this.cellWidth(text);
      if (width <= this.columns[column].valueWidth) continue;
      this.columns[column].valueWidth = width;
      hasGrown = true;
    }
    return hasGrown;
  }

  private reframe(): string {
    const widths = (this.isSpread ? spreadColumns : fitColumns)(this.columns, this.options.maxWidth ?? Infinity);
    if (widths.join() === this.widths.join()) return '';
    const bottom = this.frame?.bottom ?? '';
    this.widths = widths;
    this.frame = drawFrame(widths, (border) => this.paint.dim(border));
    this.hasRule = this.options.omitHeader === true;
    const header = this.options.omitHeader
      ? ''
      : this.lines(this.labels, (text) => this.paint.bold.cyan(text), clipMiddle);
    return bottom + this.frame.top + header;
  }

  private lines(cells: readonly string[], style: (text: string) => string, shorten = clip): string {
    // With no width to fit, nothing is clipped.
    const wraps = this.options.wrap || this.options.maxWidth === undefined;
    const parts = this.widths.map((width, column) => {
      // A column that clipped nothing in the sample must not start to do so.
      const mayPush = this.isSpread && shorten === clip && width >= this.columns[column].valueWidth;
      const room = mayPush ? (this.options.maxWidth ?? WIDEST_COLUMN) : width;
      return this.cellLines(cells[column] ?? '').flatMap((line) => (wraps ? wrap(line, room) : shorten(line, room)));
    });
    const height = parts.reduce((most, lines) => Math.max(most, lines.length), 1);
    let text = '';
    for (let line = 0; line < height; line++) {
      const padded = parts.map((lines, column) => {
        const part = lines[line] ?? '';
        const padding = ' '.repeat(Math.max(this.widths[column] - widthOf(part), 0));
        return this.columns[column].isNumeric ? padding + style(part) : style(part) + padding;
      });
      text += this.frame?.line(padded);
    }
    return text;
  }
}
