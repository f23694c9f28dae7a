import { productError } from '../../values/double.js';
import { type Span, spanOf, textOf } from '../../values/span.js';

/** The values are sorted into no more bins than this, whose width is a power of two. */
const MOST_BINS = 2048;

const powerBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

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
  width: number;
  bins: [bin: number, count: number][];
}

/** The ends, the mean and the spread of some values. None of them depends on the order in which the values come. */
export class Range {
  private min?: End & Span;
  private max?: End & Span;
  /** The sum is `high + low`, which has twice a double's digits. */
  private high = 0;
  private low = 0;
  private width = 2 ** -1000;
  /** The count in each bin, by its lower edge divided by `width`. */
  private bins = new Map<number, number>();

  /** `breakTie` orders the texts of two values that are the same double. */
  constructor(private readonly breakTie: (a: Span, b: Span) => number) {}

  add(value: number, count: number, text: Span, cell?: Span): void {
    const finite = Math.max(Math.min(value, Number.MAX_VALUE), -Number.MAX_VALUE);
    this.extend(finite, text, cell);
    this.addToSum(value * count, count > 1 ? productError(value, count) : 0);
    this.addToBin(finite, count);
  }

  /** Moves the ends alone. */
  extend(value: number, text: Span, cell?: Span): void {
    const { min, max } = this;
    const isMin = !min || value < min.value || (value === min.value && this.breakTie(text, min) < 0);
    const isMax = !max || value > max.value || (value === max.value && this.breakTie(text, max) > 0);
    if (!isMin && !isMax) return;
    const end = { ...spanOf(textOf(text)), value, text: textOf(text), cell: cell && textOf(cell) };
    this.min = isMin ? end : min;
    this.max = isMax ? end : max;
    this.widen(this.min.value, this.max.value);
  }

  get evidence(): RangeEvidence {
    const plain = (end?: End): End | undefined => end && { value: end.value, text: end.text, cell: end.cell };
    return {
      min: plain(this.min),
      max: plain(this.max),
      sum: [String(this.high), String(this.low)],
      width: this.width,
      bins: [...this.bins],
    };
  }

  /** `respell` changes the texts of the other range's ends. */
  merge({ min, max, sum, width, bins }: RangeEvidence, respell = (text: string): string => text): void {
    for (const end of [min, max])
      if (end) this.extend(end.value, spanOf(respell(end.text)), end.cell ? spanOf(end.cell) : undefined);
    this.addToSum(Number(sum[0]), Number(sum[1]));
    for (const [bin, count] of bins) this.addToBin(bin * width, count);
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
    for (const [bin, count] of this.bins) bars[Math.min(barOf((bin + 0.999) * this.width), bars.length - 1)] += count;
    return bars;
  }

  private addToSum(high: number, low: number): void {
    const sum = this.high + high;
    const part = sum - this.high;
    this.low += this.high - (sum - part) + (high - part) + low;
    this.high = sum;
  }

  private addToBin(value: number, count: number): void {
    const bin = Math.floor(value / this.width);
    this.bins.set(bin, (this.bins.get(bin) ?? 0) + count);
  }

  private widen(min: number, max: number): void {
    const { width, bins } = this;
    this.width = Math.max(
      width,
      powerBelow(Math.max(-min, max)) / 2 ** 50,
      2 * powerBelow(max / MOST_BINS - min / MOST_BINS),
    );
    if (this.width === width) return;
    this.bins = new Map();
    for (const [bin, count] of bins) this.addToBin(bin * width, count);
  }
}
