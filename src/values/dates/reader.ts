import { copyBytes } from '../../base/bytes.js';
import { Kind } from '../../base/table/batch.js';
import { type CellReader, MISFIT, RESPELL } from '../reading.js';
import type { TemporalType } from './moment.js';
import { DateParser } from './parser.js';
import { Part, type Piece } from './steps.js';

// In a bundle an import may be a getter, which is too slow to call for each cell.
const { Year, Month, Day, Hour, Minute, Second, Zone, ZoneHour, ZoneMinute } = Part;

const [DASH, POINT, COLON, T, Z] = [0x2d, 0x2e, 0x3a, 0x54, 0x5a];

export const TEMPORAL_KINDS = { date: Kind.Date, time: Kind.Time, datetime: Kind.DateTime } as const;

/** The two digits of each number below 100, the tens in the low byte. */
const PAIRS = Array.from({ length: 100 }, (_, value) => 0x3030 + Math.floor(value / 10) + 256 * (value % 10));

export function writePair(target: Buffer, at: number, value: number): number {
  const pair = PAIRS[value];
  target[at] = pair;
  target[at + 1] = pair >> 8;
  return at + 2;
}

export function writeMarkedPair(target: Buffer, at: number, mark: number, value: number): number {
  target[at] = mark;
  return writePair(target, at + 1, value);
}

/** Reads dates or times of one syntax, and spells them in ISO 8601. */
export class DateReader extends DateParser implements CellReader {
  readonly holds: string;
  private readonly kind: Kind;

  /** `isIso` says that a cell which has all its leading zeros is spelt as it should be. */
  constructor(
    syntax: Piece,
    readonly type: TemporalType,
    private readonly isIso = false,
  ) {
    super(syntax);
    this.holds = type === 'time' ? 'times' : 'dates';
    this.kind = TEMPORAL_KINDS[type];
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    if (!this.parse(bytes, start, end)) return MISFIT;
    return this.isIso && !this.isUnpadded ? this.kind : this.kind | RESPELL;
  }

  respell(bytes: Buffer, _start: number, _end: number, target: Buffer, from: number): number {
    const { parts, kind } = this;
    let at = from;
    if (kind !== Kind.Time) {
      at = writePair(target, writePair(target, at, (parts[Year] / 100) | 0), parts[Year] % 100);
      at = writeMarkedPair(target, writeMarkedPair(target, at, DASH, parts[Month]), DASH, parts[Day]);
      if (kind === Kind.Date) return at;
      target[at++] = T;
    }
    at = writePair(target, at, parts[Hour]);
    at = writeMarkedPair(target, writeMarkedPair(target, at, COLON, parts[Minute]), COLON, parts[Second]);
    if (this.fractionEnd > this.fractionStart) {
      target[at] = POINT;
      at = copyBytes(bytes, this.fractionStart, this.fractionEnd, target, at + 1);
    }
    const zone = parts[Zone];
    if (zone === Z) target[at++] = Z;
    if (zone === Z || zone === 0) return at;
    return writeMarkedPair(target, writeMarkedPair(target, at, zone, parts[ZoneHour]), COLON, parts[ZoneMinute]);
  }
}
