// The footer, a piece at a time (parquet.thrift in the Parquet format). hyparquet-writer wants all of it as objects
// at once, which for a wide table takes many times the footer's size.
import type { CompressionCodec, ParquetType, SchemaElement } from 'hyparquet';
import {
  CompressionCodecs,
  ConvertedTypes,
  Encodings,
  FieldRepetitionTypes,
  ParquetTypes,
} from 'hyparquet/src/constants.js';
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { logicalType } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import type { LeafSummary } from './pages.js';

/** Thrift's numbers for types. */
const [STOP, I32, I64, BINARY, LIST, STRUCT] = [0, 5, 6, 8, 9, 12];

/** Where a leaf's pages lie in the file. */
export interface LeafPlace {
  start: number;
  dataStart: number;
  packedSize: number;
  unpackedSize: number;
}

/** Writes the parts of a footer in Thrift's compact protocol. A field is given by its distance from the one before. */
export class FooterWriter {
  constructor(private readonly out: ByteWriter) {}

  /** Followed by each element of the schema but the root. */
  beginSchema(elements: number, topFields: number): void {
    this.number(1, I32, 1);
    this.list(1, STRUCT, elements + 1);
    this.element({ name: 'schema', num_children: topFields });
  }

  element({ type, repetition_type: repetition, converted_type: converted, ...element }: SchemaElement): void {
    serializeTCompactProtocol(this.out, {
      field_1: type && ParquetTypes.indexOf(type),
      field_2: element.type_length,
      field_3: repetition && FieldRepetitionTypes.indexOf(repetition),
      field_4: element.name,
      field_5: element.num_children,
      field_6: converted && ConvertedTypes.indexOf(converted),
      field_7: element.scale,
      field_8: element.precision,
      // The writer has its own copy of hyparquet, whose types may lack names that are not used here.
      field_10: logicalType(element.logical_type as Parameters<typeof logicalType>[0]),
    });
  }

  beginGroups(groups: number, rows: number): void {
    this.number(1, I64, rows);
    this.list(1, STRUCT, groups);
  }

  beginGroup(leaves: number): void {
    this.list(1, STRUCT, leaves);
  }

  leaf(type: ParquetType, path: string[], codec: CompressionCodec, summary: LeafSummary, place: LeafPlace): void {
    const { out } = this;
    const { hasDictionary, range } = summary;
    const encodings = ['PLAIN', 'RLE', 'RLE_DICTIONARY'].slice(0, hasDictionary ? 3 : 2) as typeof Encodings;
    this.number(2, I64, 0);
    this.field(1, STRUCT);
    this.number(1, I32, ParquetTypes.indexOf(type));
    this.list(1, I32, encodings.length);
    for (const encoding of encodings) out.appendZigZag(Encodings.indexOf(encoding));
    this.list(1, BINARY, path.length);
    for (const name of path) this.bytes(Buffer.from(name));
    this.number(1, I32, CompressionCodecs.indexOf(codec));
    for (const count of [summary.slots, place.unpackedSize, place.packedSize]) this.number(1, I64, count);
    this.number(2, I64, place.dataStart);
    if (hasDictionary) this.number(2, I64, place.start);
    this.field(hasDictionary ? 1 : 3, STRUCT);
    this.number(3, I64, summary.nulls);
    for (const [index, value] of [...(range ?? [])].reverse().entries()) {
      this.field(index === 0 ? 2 : 1, BINARY);
      this.bytes(Buffer.from(value, 'hex'));
    }
    for (let open = 3; open > 0; open--) out.appendUint8(STOP);
  }

  endGroup(unpackedSize: number, rows: number): void {
    this.number(1, I64, unpackedSize);
    this.number(1, I64, rows);
    this.out.appendUint8(STOP);
  }

  /** Says that each leaf's least and greatest values are by its type's own order. */
  end(leaves: number): void {
    this.field(2, BINARY);
    this.bytes(Buffer.from('csvjet'));
    this.list(1, STRUCT, leaves);
    for (let leaf = 0; leaf < leaves; leaf++) serializeTCompactProtocol(this.out, { field_1: {} });
    this.out.appendUint8(STOP);
  }

  private field(distance: number, type: number): void {
    this.out.appendUint8((distance << 4) | type);
  }

  private number(distance: number, type: number, value: number): void {
    this.field(distance, type);
    this.out.appendZigZag(value < 2 ** 30 ? value : BigInt(value));
  }

  private list(distance: number, itemType: number, count: number): void {
    this.field(distance, LIST);
    this.field(Math.min(count, 15), itemType);
    if (count >= 15) this.out.appendVarInt(count);
  }

  private bytes(bytes: Uint8Array): void {
    this.out.appendVarInt(bytes.length);
    this.out.appendBytes(bytes);
  }
}
