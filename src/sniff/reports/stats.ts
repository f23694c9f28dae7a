import { printable } from '../../base/text.js';
import { clip, clipMiddle, widthOf } from '../../formats/common/text-width.js';
import type { FieldStats, SniffedField } from '../result.js';
import type { Paint } from './text.js';

const BLOCKS = '▁▂▃▄▅▆▇█';
const GAP = '  ';
/** A column's line needs this much room for its values. With less, they go on a second line. */
const LEAST_DETAIL = 42;
const LONGEST_VALUE = 24;

const whole = (count: number): string => count.toLocaleString('en-US');
const padEnd = (text: string, width: number): string => text + ' '.repeat(Math.max(width - widthOf(text), 0));
const padStart = (text: string, width: number): string => ' '.repeat(Math.max(width - widthOf(text), 0)) + text;

/** Never 0% or 100% unless it is so. */
function share(part: number, total: number): string {
  const percent = Math.round((100 * part) / total);
  return percent === 0 && part > 0 ? '<1%' : percent === 100 && part < total ? '>99%' : `${percent}%`;
}

function shortNumber(value: number | string): string {
  // Four digits are often a year.
  if (Number.isSafeInteger(value) && Math.abs(Number(value)) >= 10_000) return whole(Number(value));
  if (typeof value === 'string' || String(value).length <= 9) return String(value);
  return `~${Number(value.toPrecision(6))}`;
}

/** A bar is blank only where there is no value at all. */
function bars(counts: readonly number[], most: number, tallest?: number): string {
  const size = Math.ceil(counts.length / most);
  const sums = Array.from({ length: Math.ceil(counts.length / size) }, (_, bar) =>
    counts.slice(bar * size, (bar + 1) * size).reduce((sum, count) => sum + count),
  );
  const top = tallest ?? Math.max(...sums);
  return sums.map((sum) => (sum === 0 ? ' ' : BLOCKS[Math.round((7 * sum) / top)])).join('');
}

/** Numbers and dates run from the least to the greatest. Other types get a bar for each of their commonest values. */
function histogramOf({ histogram, top, distinct }: FieldStats, most: number): string {
  if (histogram) return bars(histogram, most);
  const hasPeak = top.length > 0 && (top[0].count > 1 || distinct === 1);
  return hasPeak
    ? bars(
        top.map(({ count }) => count),
        most,
      )
    : BLOCKS[0].repeat(Math.min(distinct, 5));
}

function shownText(text: string): string {
  const shown = clip(printable(text), LONGEST_VALUE);
  return /^\s|\s$/.test(shown) ? `"${shown}"` : shown;
}

/** What to say of a column's values, the most telling first. */
function detailsOf({ type }: SniffedField, stats: FieldStats, rows: number): string[] {
  const { min, max, mean, top, distinct, distinctExact, empty } = stats;
  if (distinct === 0) return ['no values'];
  const isNumber = type === 'integer' || type === 'number';
  const shown = (value: number | string): string =>
    isNumber ? shortNumber(value) : type === 'string' ? shownText(String(value)) : String(value).replace('T', ' ');
  const range = min === undefined || max === undefined ? [] : [`${shown(min)} to ${shown(max)}`];
  const common = top.map(({ value, count }) => `${shownText(value)} ${distinctExact ? '' : '~'}${share(count, rows)}`);
  if (distinct === 1) return [`${empty > 0 ? 'only' : 'always'} ${shownText(top[0].value)}`];
  const isUnique = distinctExact && distinct === rows - empty ? ['all different'] : [];
  if (!stats.histogram) return top.length > 0 && top[0].count > 1 ? common : [...range, ...isUnique];
  const average =
    mean === undefined
      ? []
      : [`mean ${Math.abs(mean) < 1e3 ? Number(mean.toPrecision(4)) : shortNumber(Math.round(mean))}`];
  const isMostly = top.length > 0 && top[0].count > 1 && 4 * top[0].count > rows;
  return [
    ...range,
    ...average,
    ...isUnique,
    ...(isMostly ? [`most often ${common[0].replace(/ (\S+)$/, ' ($1)')}`] : []),
  ];
}

/** As many whole items as fit. */
function fitted(items: readonly string[], width: number): string {
  let count = items.length;
  while (count > 1 && widthOf(items.slice(0, count).join(' · ')) > width) count--;
  return clip(items.slice(0, count).join(' · '), Math.max(width, 1));
}

/** The lines of a table of the columns' statistics, no wider than `width`. */
export function statsLines(fields: readonly SniffedField[], rows: number, width: number, paint: Paint): string[] {
  const described = fields.flatMap((field) => (field.stats ? [{ field, stats: field.stats }] : []));
  const table = [
    ['', 'name', 'type', 'empty', 'distinct'],
    ...described.map(({ field, stats: { empty, distinct, distinctExact } }, index) => [
      String(index + 1),
      printable(field.name),
      field.type,
      empty === 0 ? '0' : `${whole(empty)} ${padStart(share(empty, rows), 4)}`,
      distinctExact ? whole(distinct) : `~${whole(Number(distinct.toPrecision(3)))}`,
    ]),
  ];
  const widths = table[0].map((_, column) =>
    table.reduce((widest, cells) => Math.max(widest, widthOf(cells[column])), 0),
  );
  const besideName = widths.reduce((sum, each) => sum + GAP.length + each, 0) - widths[1];
  widths[1] = Math.max(Math.min(widths[1], width - besideName), 4);
  const room = width - besideName - widths[1] - 2 * GAP.length;
  const isOneLine = room >= 10 + LEAST_DETAIL;
  const most = (isOneLine ? room : width - 8) >= 20 + 1.5 * LEAST_DETAIL ? 20 : 10;
  const drawn = described.map(({ stats }) => histogramOf(stats, most));
  const barsWidth = drawn.reduce((widest, each) => Math.max(widest, each.length), isOneLine ? 'histogram'.length : 0);
  const indent = ' '.repeat(widths[0] + 2 * GAP.length);
  const detailWidth = (isOneLine ? room : width - indent.length - GAP.length) - barsWidth;

  function line([number, name, type, empty, distinct]: string[], paintName: (text: string) => string): string {
    const shownName = paintName(padEnd(clipMiddle(name, widths[1]), widths[1]));
    const counts = [padStart(empty, widths[3]), padStart(distinct, widths[4])];
    return ['', padStart(number, widths[0]), shownName, padEnd(type, widths[2]), ...counts].join(GAP);
  }
  const heading = line(table[0], String) + (isOneLine ? ['', padEnd('histogram', barsWidth), 'values'].join(GAP) : '');
  const body = described.flatMap(({ field, stats }, index) => {
    const first = line(table[index + 1], paint.bold);
    const rest = paint.cyan(padEnd(drawn[index], barsWidth)) + GAP + fitted(detailsOf(field, stats, rows), detailWidth);
    return isOneLine ? [first + GAP + rest] : [first, indent + rest];
  });
  const hasEstimate = described.some(
    ({ stats: { distinctExact, min = 0, max = 0 } }) =>
      !distinctExact || [min, max].some((end) => typeof end === 'number' && shortNumber(end)[0] === '~'),
  );
  return [paint.dim(heading), ...body, ...(hasEstimate ? [paint.dim(`${GAP}~ is estimated or rounded`)] : [])];
}
