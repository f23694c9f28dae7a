import type { Encoder, OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { isDigit } from '../../values/number.js';
import { byteClass, EscapingEncoder } from '../common/escaping-encoder.js';
import { writeHeader } from '../common/write-header.js';

/** Only the escapes that PostgreSQL and MySQL both know. They read other control characters as they are. */
const ESCAPES: Record<number, string> = { 0: '\\0', 9: '\\t', 10: '\\n', 13: '\\r', 92: '\\\\' };
const SPECIAL = byteClass(/[\0\t\n\r\\]/);

class CopyEncoder extends EscapingEncoder {
  constructor() {
    super({ start: '', between: '\t', end: '\n', empty: '\n' }, SPECIAL);
  }

  protected override openCell({ kinds }: Batch, cell: number): void {
    if (kinds?.[cell] === Kind.Null) this.put('\\N');
  }

  protected escape(at: number): number {
    const { bytes } = this;
    // A digit would lengthen the short form of an octal escape.
    this.put(bytes[at] === 0 && at + 1 < this.end && isDigit(bytes[at + 1]) ? '\\000' : ESCAPES[bytes[at]]);
    return at + 1;
  }
}

export function createEncoder(): Encoder {
  return new CopyEncoder();
}

/** Writes the text format of PostgreSQL's COPY. */
export async function write(table: OutputTable, sink: Sink, options: Options): Promise<void> {
  if (table.hasHeader && table.header.length > 0 && !options.omitHeader)
    await writeHeader(table, createEncoder(), sink);
  await table.encode({}, sink);
}
