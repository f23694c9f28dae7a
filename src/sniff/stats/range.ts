import { productError } from '../../values/double.js';
import { compareText, type Span, spanOf, textOf } from '../../values/span.js';

/** The values are sorted into no more bins than this, whose width is a power of two. */
const MOST_BINS = 2048;

/** So many values wait to be sorted into bins, which most columns of a wide table therefore never need. */
const MOST_LOOSE = 512;

/** `counts[i]` is of the values from `(first + i) * width` up to the next multiple. */
interface Bins {
  first: number;
  width: number;
  counts: Float64Array;
}

const powerBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

/** What rounding has taken from the sum of two doubles, exactly. */
const sumError = (a: number, b: number, sum: number): number => a - (sum - (sum - a)) + (b - (sum - a));

/** The least or the greatest value, with its text. */
interface End {
  value: number;
  text: string;
  /** Its cell, if that is spelt otherwise. */
  cell?: string;
}

/** What a `Range` has learnt, as JSON can hold it: a sum may be infinite. */
export interface RangeEvidence {
  min?: End;
  max?: End;
  sum: [high: string, low: string];
  loose: number[];
  /** The counts are in base64. */
  bins?: Omit<Bins, 'counts'> & { counts: string };
}

/** The ends, the mean and the spread of some values. None of them depends on the order in which the values come. */
export class Range {
  private min?: End & Span;
  private max?: End & Span;
  /** The sum is `high + low`, which has twice a double's digits. */
  private high = 0;
  private low = 0;
  /** Pairs of a value and its count, which are not in the bins. */
  private loose: number[] = [];
  private bins?: Bins;

  /** `breakTie` orders the texts of two values that are the same double. */
  constructor(private readonly breakTie: (a: Span, b: Span) => number) {}

  add(value: number, count: number, text: Span, cell?: Span): void {
    const finite = Math.max(Math.min(value, Number.MAX_VALUE), -Number.MAX_VALUE);
    this.extend(finite, text, cell);
    this.addToSum(value * count, count > 1 ? productError(value, count) : 0);
    this.addLoose(finite, count);
  }

  /** Takes pairs of a value and its count. The values must lie between the ends. */
  addWithin(pairs: Float64Array): void {
    if (pairs.length === 0) return;
    const { first, width, counts } = this.fittedBins();
    const perUnit = 1 / width;
    let high = 0;
    let low = 0;
    for (let at = 0; at < pairs.length; at += 2) {
      const value = pairs[at];
      const count = pairs[at + 1];
      const sum = high + value * count;
      low += sumError(high, value * count, sum) + (count > 1 ? productError(value, count) : 0);
      high = sum;
      counts[(Math.floor(value * perUnit) - first) | 0] += count;
    }
    this.addToSum(high, low);
  }

  /** Moves the ends alone. */
  extend(value: number, text: Span, cell?: Span): void {
    const { min, max } = this;
    const isMin = !min || value < min.value || (value === min.value && this.compareTo(min, text, cell) < 0);
    const isMax = !max || value > max.value || (value === max.value && this.compareTo(max, text, cell) > 0);
    if (!isMin && !isMax) return;
    const own = textOf(text);
    const { bytes, start, end: stop } = spanOf(own);
    const end = { bytes, start, end: stop, value, text: own, cell: cell && textOf(cell) };
    this.min = isMin ? end : min;
    this.max = isMax ? end : max;
  }

  get evidence(): RangeEvidence {
    const { loose, bins } = this;
    const plain = (end?: End): End | undefined => end && { value: end.value, text: end.text, cell: end.cell };
    return {
      min: plain(this.min),
      max: plain(this.max),
      sum: [String(this.high), String(this.low)],
      loose,
      bins: bins && { ...bins, counts: Buffer.from(bins.counts.buffer).toString('base64') },
    };
  }

  /** `respell` changes the texts of the other range's ends. */
  merge({ min, max, sum, loose, bins }: RangeEvidence, respell = (text: string): string => text): void {
    for (const end of [min, max])
      if (end) this.extend(end.value, spanOf(respell(end.text)), end.cell ? spanOf(end.cell) : undefined);
    this.addToSum(Number(sum[0]), Number(sum[1]));
    for (let at = 0; at < loose.length; at += 2) this.addLoose(loose[at], loose[at + 1]);
    if (!bins) return;
    const counts = new Float64Array(MOST_BINS + 2);
    Buffer.from(counts.buffer).write(bins.counts, 'base64');
    pour({ ...bins, counts }, this.fittedBins());
  }

  /** The texts of the least and the greatest value. */
  get ends(): [min: string, max: string] | undefined {
    return this.min && this.max && [this.min.text, this.max.text];
  }

  /** The cells that have them. */
  get cells(): (string | undefined)[] {
    return [this.min?.cell, this.max?.cell];
  }

  mean(count: number): number {
    const rough = this.high / count;
    return rough + (this.high - rough * count - productError(rough, count) + this.low) / count;
  }

  /** The counts in up to `most` equal steps from the least value to the greatest. No step splits a `unit`. */
  histogram(most: number, unit = 0): number[] {
    const [min, max] = [this.min?.value ?? 0, this.max?.value ?? 0];
    const step = unit > 0 ? unit * Math.ceil(((max - min) / unit + 1) / most) : max / most - min / most;
    const barOf = (value: number): number =>
      step > 0 ? Math.min(Math.max(Math.floor(value / step - min / step + 1e-9), 0), most - 1) : 0;
    const bars = new Array<number>(barOf(max) + 1).fill(0);
    // A value on the edge of a step belongs above it, so a bin counts from just below its upper edge.
    const { loose, width } = this;
    const addBin = (bin: number, count: number): void => {
      bars[Math.min(barOf((bin + 0.999) * width), bars.length - 1)] += count;
    };
    for (let at = 0; at < loose.length; at += 2) addBin(Math.floor(loose[at] / width), loose[at + 1]);
    const bins = this.bins && this.fittedBins();
    bins?.counts.forEach((count, index) => void addBin(bins.first + index, count));
    return bars;
  }

  /** Of two spellings of one value, such as `7` and `007`, the order is that of their text. */
  private compareTo(end: End & Span, text: Span, cell?: Span): number {
    return this.breakTie(text, end) || (cell && end.cell !== undefined ? compareText(cell, spanOf(end.cell)) : 0);
  }

  private addToSum(high: number, low: number): void {
    const sum = this.high + high;
    this.low += sumError(this.high, high, sum) + low;
    this.high = sum;
  }

  /** The width of a bin. It only grows, so a bin never has to be split. */
  private get width(): number {
    const [min, max] = [this.min?.value ?? 0, this.max?.value ?? 0];
    return Math.max(
      2 ** -1000,
      powerBelow(Math.max(-min, max)) / 2 ** 50,
      2 * powerBelow(max / MOST_BINS - min / MOST_BINS),
    );
  }

  private addLoose(value: number, count: number): void {
    if (this.loose.push(value, count) < 2 * MOST_LOOSE) return;
    const { first, width, counts } = this.fittedBins();
    const loose = this.loose.splice(0);
    for (let at = 0; at < loose.length; at += 2) counts[Math.floor(loose[at] / width) - first] += loose[at + 1];
  }

  /** The bins, laid out anew if an end has moved out of them. */
  private fittedBins(): Bins {
    const { bins, width } = this;
    const first = Math.floor((this.min?.value ?? 0) / width);
    if (bins?.first === first && bins.width === width) return bins;
    this.bins = { first, width, counts: new Float64Array(MOST_BINS + 2) };
    if (bins) pour(bins, this.bins);
    return this.bins;
  }
}

/** Adds the counts of some bins to those of others, which are no narrower and reach as far. */
function pour(from: Bins, { first, width, counts }: Bins): void {
  for (let bin = 0; bin < from.counts.length; bin++)
    if (from.counts[bin] > 0) counts[Math.floor(((from.first + bin) * from.width) / width) - first] += from.counts[bin];
}
