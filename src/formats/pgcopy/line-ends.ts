import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { CR, isEscaped, LF } from './fields.js';

const followsReturn = (bytes: Buffer, at: number): boolean => bytes[at - 1] === CR && !isEscaped(bytes, at - 1);

function hasBareLineFeed(sample: Buffer, skipLines: number): boolean {
  for (let at = sample.indexOf(LF), line = 1; at >= 0; at = sample.indexOf(LF, at + 1), line++) {
    if (line > skipLines && !isEscaped(sample, at) && !followsReturn(sample, at)) return true;
  }
  return false;
}

/**
 * Decides what a CR at the end of a record is. PostgreSQL on Windows ends every line with CRLF. MySQL ends lines with LF,
 * but does not escape a CR, so there it is the end of a value. It is taken off only while every line has one.
 */
export class LineEnds {
  private areCrlf: boolean;
  private dropped = 0;
  private firstLine?: number;

  constructor(
    sample: Buffer,
    private readonly file: string,
    private readonly options: Options,
    private readonly events: Events,
  ) {
    const { dumpDialect, skipLines = 0 } = options;
    this.areCrlf = dumpDialect ? dumpDialect === 'postgres' : !hasBareLineFeed(sample, skipLines);
  }

  /** The record without its line's CR. `isEnded` is false for a last record that has no line feed. */
  trim(record: Buffer, line: number, isEnded: boolean): Buffer {
    if (!this.areCrlf) return record;
    if (followsReturn(record, record.length)) {
      this.dropped++;
      this.firstLine ??= line;
      return record.subarray(0, -1);
    }
    if (isEnded && !this.options.dumpDialect) {
      this.areCrlf = false;
      if (this.dropped > 0) this.doubt(`line ${line} has none`);
    }
    return record;
  }

  /** Called after the last record. */
  finish(): void {
    if (this.areCrlf && this.dropped === 1 && !this.options.dumpDialect) this.doubt('no other line shows that');
  }

  private doubt(reason: string): void {
    const message = `took a CR for a part of the line end, but ${reason}`;
    const hint = `${option('dumpDialect', 'mysql')} keeps it in the value, and ${option('dumpDialect', 'postgres')} confirms it`;
    this.events.tell({ code: 'guessed-line-end', file: this.file, line: this.firstLine, message, hint }, this.dropped);
  }
}
