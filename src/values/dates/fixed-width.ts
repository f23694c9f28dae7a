import { viewOf } from '../../base/bytes.js';
import { isRealDay } from './calendar.js';
import { Action, Part, type Step } from './steps.js';

// In a bundle an import may be a getter, which is too slow to call for each cell.
const { Year, Month, Day, Hour, Minute, Second } = Part;

/** The value of two digits; one that is too large for any part if either is no digit. */
function pairAt(view: DataView, at: number): number {
  const digits = view.getUint16(at, true) ^ 0x3030;
  return ((digits + 0x0606) | digits) & 0xf0f0 ? 10_000 : 10 * (digits & 0xff) + (digits >> 8);
}

/** The step that a usual date takes at a choice: a number with all its digits, and no optional part. */
function usualStep(from: Step | undefined): Step | undefined {
  let step = from;
  while (step?.action === Action.Try) step = step.first?.action === Action.Digits ? step.first : step.next;
  return step;
}

/** Where the digits of a fixed width end, and what may follow them. */
interface Tail {
  length: number;
  rest: Step | undefined;
  mayEnd: boolean;
}

/** The commonest start of a syntax: digits with their leading zeros, so that each part has a fixed place. */
export class FixedWidth {
  readonly tail: Tail;
  /** Where each part starts, or -1. */
  private readonly year: number;
  private readonly month: number;
  private readonly day: number;
  private readonly hour: number;
  private readonly minute: number;
  private readonly second: number;
  /** For each separator, its place times 256 and its byte. */
  private readonly marks: number[];
  private bytes?: Buffer;
  private view: DataView = new DataView(new ArrayBuffer(0));

  private constructor(tail: Tail, places: number[], marks: number[]) {
    this.tail = tail;
    [this.year, this.month, this.day, this.hour, this.minute, this.second] = places;
    this.marks = marks;
  }

  /** Undefined if the steps have no such start. */
  static of(first: Step | undefined): FixedWidth | undefined {
    const places = new Array<number>(Second + 1).fill(-1);
    const marks: number[] = [];
    let [length, step] = [0, usualStep(first)];
    let last: Omit<Tail, 'mayEnd'> | undefined;
    for (; step; step = usualStep(step.next)) {
      if (step.action === Action.Byte) marks.push(256 * length++ + step.value - step.fold);
      else if (step.action === Action.Spaces) marks.push(256 * length++ + 0x20);
      else if (step.action !== Action.Digits || step.part > Second || step.most < 2) break;
      else {
        [places[step.part], length] = [length, length + step.most];
        last = { length, rest: step.next };
      }
    }
    if (!last) return undefined;
    const tail = { ...last, mayEnd: !step && length === last.length };
    const inner = marks.filter((mark) => mark >> 8 < tail.length);
    return new FixedWidth(tail, places, inner);
  }

  /** Fills `parts` up to the second. False if the text has another start, or that is no real moment. */
  parse(bytes: Buffer, start: number, end: number, parts: Int32Array): boolean {
    if (end - start < this.tail.length) return false;
    if (bytes !== this.bytes) [this.bytes, this.view] = [bytes, viewOf(bytes)];
    const { marks, view } = this;
    for (let index = 0; index < marks.length; index++) {
      if (view.getUint8(start + (marks[index] >> 8)) !== (marks[index] & 0xff)) return false;
    }
    const year = this.year < 0 ? 1900 : 100 * pairAt(view, start + this.year) + pairAt(view, start + this.year + 2);
    const month = this.month < 0 ? 1 : pairAt(view, start + this.month);
    const day = this.day < 0 ? 1 : pairAt(view, start + this.day);
    const hour = this.hour < 0 ? 0 : pairAt(view, start + this.hour);
    const minute = this.minute < 0 ? 0 : pairAt(view, start + this.minute);
    const second = this.second < 0 ? 0 : pairAt(view, start + this.second);
    parts[Year] = year;
    parts[Month] = month;
    parts[Day] = day;
    parts[Hour] = hour;
    parts[Minute] = minute;
    parts[Second] = second;
    return hour < 24 && minute < 60 && second < 60 && isRealDay(year, month, day);
  }
}
