import { DateLayout } from './date-layout.js';
import { MISFIT } from './reading.js';

/** Years have four digits in all of these: a century is not guessed either. */
const DATES = [
  ...['-', '/', '.'].flatMap((mark) =>
    ['%Y %m %d', '%d %m %Y', '%m %d %Y'].map((order) => order.replaceAll(' ', mark)),
  ),
  ...['%b', '%B'].flatMap((month) => [`%d ${month} %Y`, `%d-${month}-%Y`, `${month} %d %Y`, `${month} %d, %Y`]),
];
const CLOCKS = ['%H:%M:%S', '%H:%M', '%I:%M:%S %p', '%I:%M %p'];
const ISO_ENDINGS = ['T%H:%M:%S', 'T%H:%M', 'T%H:%M:%SZ', ' %H:%M:%SZ', 'T%H:%M:%S%z', ' %H:%M:%S%z'];
const [SHORTEST, LONGEST] = [8, 40];

let allLayouts: DateLayout[] | undefined;

function everyLayout(): DateLayout[] {
  allLayouts ??= [
    ...DATES,
    ...ISO_ENDINGS.map((ending) => `%Y-%m-%d${ending}`),
    ...DATES.flatMap((date) => CLOCKS.map((clock) => `${date} ${clock}`)),
    '%H:%M:%S',
  ].map((format) => new DateLayout(format));
  return allLayouts;
}

/** Narrows down how a column writes its dates, cell by cell. */
export class DateGuess {
  private layouts?: DateLayout[];
  /** What the cells so far have had. */
  hasFractions = false;
  hasWholeSeconds = false;
  hasUnpadded = false;

  /** Takes a cell that is not empty. False once no layout fits them all. */
  add(bytes: Buffer, start: number, end: number): boolean {
    if (end - start < SHORTEST || end - start > LONGEST) this.layouts = [];
    const fits = (layout: DateLayout): boolean => layout.kindOf(bytes, start, end) !== MISFIT;
    this.layouts ??= everyLayout();
    if (!this.layouts.every(fits)) this.layouts = this.layouts.filter(fits);
    const layout = this.layouts[0];
    if (!layout) return false;
    if (layout.fractionLength > 0) this.hasFractions = true;
    else this.hasWholeSeconds = true;
    this.hasUnpadded ||= layout.isUnpadded;
    return true;
  }

  /** Undefined if there is none, or if no cell has shown which number is the day. */
  get layout(): DateLayout | undefined {
    const { layouts = [] } = this;
    const startsWith = (directive: string): boolean => layouts.some(({ format }) => format.startsWith(directive));
    return startsWith('%d') && startsWith('%m') ? undefined : layouts[0];
  }
}
