// Arrow's writers keep their own schema in the footer, as a FlatBuffer in base64 (Schema.fbs in the Arrow format).
// The apache-arrow package would add a megabyte for the three facts that Parquet's own schema lacks.
import type { TimeDigits } from '../stored-type.js';

/** What Arrow knows of one stored column. */
export interface ArrowColumn {
  /** Of a duration. */
  digits?: TimeDigits | 0;
  /** Of a timestamp. */
  zone?: string;
  extension?: { name: string; settings?: string };
}

/** Positions of fields in Arrow's tables, and members of its union of types. */
const [MESSAGE_HEADER, SCHEMA_FIELDS] = [2, 1];
const [FIELD_TYPE_NAME, FIELD_TYPE, FIELD_CHILDREN, FIELD_METADATA] = [2, 3, 5, 6];
const [TIMESTAMP, DURATION] = [10, 18];
const UNIT_DIGITS = [0, 3, 6, 9] as const;
const DEFAULT_UNIT = 1;

/** A FlatBuffer table. A read outside the buffer throws. */
class FlatTable {
  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
  ) {}

  byte(field: number): number | undefined {
    const at = this.locate(field);
    return at && this.bytes.readUInt8(at);
  }

  table(field: number): FlatTable | undefined {
    const at = this.locate(field);
    return at === undefined ? undefined : new FlatTable(this.bytes, this.follow(at));
  }

  text(field: number): string | undefined {
    const at = this.locate(field);
    if (at === undefined) return undefined;
    const start = this.follow(at) + 4;
    return this.bytes.toString('utf8', start, start + this.bytes.readUInt32LE(start - 4));
  }

  *tables(field: number): Generator<FlatTable> {
    const at = this.locate(field);
    if (at === undefined) return;
    const start = this.follow(at);
    for (let item = 1; item <= this.bytes.readUInt32LE(start); item++) {
      yield new FlatTable(this.bytes, this.follow(start + 4 * item));
    }
  }

  private follow(at: number): number {
    return at + this.bytes.readUInt32LE(at);
  }

  private locate(field: number): number | undefined {
    const { bytes, start } = this;
    const directory = start - bytes.readInt32LE(start);
    const offset = 4 + 2 * field < bytes.readUInt16LE(directory) ? bytes.readUInt16LE(directory + 4 + 2 * field) : 0;
    return offset === 0 ? undefined : start + offset;
  }
}

function describe(field: FlatTable): ArrowColumn {
  const [typeName, type] = [field.byte(FIELD_TYPE_NAME), field.table(FIELD_TYPE)];
  const metadata = new Map(Array.from(field.tables(FIELD_METADATA), (pair) => [pair.text(0), pair.text(1)]));
  const name = metadata.get('ARROW:extension:name');
  return {
    digits: typeName === DURATION ? UNIT_DIGITS[type?.byte(0) ?? DEFAULT_UNIT] : undefined,
    zone: typeName === TIMESTAMP ? type?.text(1) : undefined,
    extension: name === undefined ? undefined : { name, settings: metadata.get('ARROW:extension:metadata') },
  };
}

/**
 * An entry for each of the file's `count` stored columns. Undefined if the schema has another number, as when a
 * program has copied it from another file. Throws if it cannot be decoded.
 */
export function arrowColumns(base64: string, count: number): ArrowColumn[] | undefined {
  const whole = Buffer.from(base64, 'base64');
  // The message follows its length, and since Arrow 0.15 a marker before that.
  const message = whole.subarray(whole.readInt32LE(0) === -1 ? 8 : 4);
  const schema = new FlatTable(message, message.readUInt32LE(0)).table(MESSAGE_HEADER);
  const columns: ArrowColumn[] = [];
  const visit = (fields: Iterable<FlatTable>): void => {
    for (const field of fields) {
      const before = columns.length;
      if (before > count) return;
      visit(field.tables(FIELD_CHILDREN));
      if (columns.length === before) columns.push(describe(field));
    }
  };
  visit(schema?.tables(SCHEMA_FIELDS) ?? []);
  return columns.length === count ? columns : undefined;
}
