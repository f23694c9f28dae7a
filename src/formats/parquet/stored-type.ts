import type { ConvertedType, ParquetType, SchemaElement } from 'hyparquet';
import type { ColumnType } from '../../base/table/table.js';

/** The digits after the point that a time's unit has: milliseconds, microseconds or nanoseconds. */
export type TimeDigits = 3 | 6 | 9;

/** What a column's bytes mean: Parquet's physical, converted and logical types in one. */
export type StoredType =
  | { name: 'text' | 'json' | 'binary' | 'uuid' | 'interval' | 'boolean' | 'date' | 'int96' }
  | { name: 'integer'; bits: number; signed: boolean }
  | { name: 'float'; bits: 16 | 32 | 64 }
  | { name: 'decimal'; precision: number; scale: number }
  | { name: 'time' | 'timestamp'; digits: TimeDigits; utc: boolean };

/** The types that only the metadata of pandas or Arrow can state. They are read, and not written. */
export type UnitType = { name: 'duration'; digits: TimeDigits | 0 } | { name: 'period'; frequency: string };

/** The reader leaves a column's stored type here for the writer. Several inputs keep it only if they agree on it. */
export interface ParquetColumnType extends ColumnType {
  stored?: StoredType;
  /** What the source held, if Parquet output cannot keep that, and what it becomes. Completes "column NAME has …". */
  recast?: string;
}

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
const UNITS = { 3: 'MILLIS', 6: 'MICROS', 9: 'NANOS' } as const;
const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };
const MOST_DECIMAL_DIGITS = 1000;

/** The bytes that each value takes once decoded; 0 where that varies. */
export function valueWidth({ type = 'BYTE_ARRAY', type_length = 0 }: Omit<SchemaElement, 'name'>): number {
  return type === 'FIXED_LEN_BYTE_ARRAY' ? type_length : WIDTHS[type];
}

function integerType({ type, converted_type = 'UTF8', logical_type: logical }: SchemaElement): StoredType {
  if (logical?.type === 'DATE' || converted_type === 'DATE') return { name: 'date' };
  if (logical?.type === 'TIME' || logical?.type === 'TIMESTAMP') {
    const name = logical.type === 'TIME' ? 'time' : 'timestamp';
    return { name, digits: DIGITS[logical.unit], utc: logical.isAdjustedToUTC };
  }
  if (converted_type.startsWith('TIME')) {
    const name = converted_type.startsWith('TIMESTAMP') ? 'timestamp' : 'time';
    return { name, digits: converted_type.endsWith('MILLIS') ? 3 : 6, utc: true };
  }
  if (logical?.type === 'INTEGER' && [8, 16, 32, 64].includes(logical.bitWidth))
    return { name: 'integer', bits: logical.bitWidth, signed: logical.isSigned };
  const bits = Number(/^U?INT_(\d+)$/.exec(converted_type)?.[1] ?? (type === 'INT32' ? 32 : 64));
  return { name: 'integer', bits, signed: !converted_type.startsWith('UINT') };
}

export function storedTypeOf(element: SchemaElement): StoredType {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (type === 'BOOLEAN') return { name: 'boolean' };
  if (type === 'INT96') return { name: 'int96' };
  if (type === 'FLOAT' || type === 'DOUBLE') return { name: 'float', bits: type === 'FLOAT' ? 32 : 64 };
  if (logical?.type === 'DECIMAL' || converted === 'DECIMAL') {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    if (scale >= 0 && scale <= precision && precision <= MOST_DECIMAL_DIGITS)
      return { name: 'decimal', precision, scale };
    throw new Error(`a decimal has precision ${precision} and scale ${scale}`);
  }
  if (type === 'INT32' || type === 'INT64') return integerType(element);
  const width = valueWidth(element);
  if (logical?.type === 'UUID' && width === 16) return { name: 'uuid' };
  if (logical?.type === 'FLOAT16' && width === 2) return { name: 'float', bits: 16 };
  if (converted === 'INTERVAL' && width === 12) return { name: 'interval' };
  const annotation = logical?.type ?? converted ?? '';
  if (annotation === 'JSON') return { name: 'json' };
  return { name: ['STRING', 'UTF8', 'ENUM'].includes(annotation) ? 'text' : 'binary' };
}

function fixedLength(length: number): { type: ParquetType; type_length: number } {
  return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: length };
}

/** How a stored type is declared in a file that is being written. */
export function declare(stored: StoredType): Omit<SchemaElement, 'name'> {
  switch (stored.name) {
    case 'text':
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'json':
      return { type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } };
    case 'binary':
      return { type: 'BYTE_ARRAY' };
    case 'uuid':
      return { ...fixedLength(16), logical_type: { type: 'UUID' } };
    case 'interval':
      return { ...fixedLength(12), converted_type: 'INTERVAL' };
    case 'boolean':
      return { type: 'BOOLEAN' };
    case 'date':
      return { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    case 'int96':
      return { type: 'INT96' };
    case 'float':
      return { type: stored.bits === 64 ? 'DOUBLE' : 'FLOAT' };
    case 'integer': {
      const converted_type = `${stored.signed ? 'INT' : 'UINT'}_${stored.bits}` as ConvertedType;
      return { type: stored.bits === 64 ? 'INT64' : 'INT32', converted_type };
    }
    case 'decimal': {
      const { precision, scale } = stored;
      const bytes = Math.ceil((precision * Math.log2(10) + 1) / 8);
      const physical = precision > 18 ? fixedLength(bytes) : ({ type: precision > 9 ? 'INT64' : 'INT32' } as const);
      const logical_type = { type: 'DECIMAL', precision, scale } as const;
      return { ...physical, converted_type: 'DECIMAL', precision, scale, logical_type };
    }
    default: {
      const [type, unit] = [stored.name === 'time' ? 'TIME' : 'TIMESTAMP', UNITS[stored.digits]] as const;
      return {
        type: type === 'TIME' && unit === 'MILLIS' ? 'INT32' : 'INT64',
        // The older annotation always means UTC.
        converted_type: stored.utc && unit !== 'NANOS' ? `${type}_${unit}` : undefined,
        logical_type: { type, unit, isAdjustedToUTC: stored.utc },
      };
    }
  }
}

const COLUMN_TYPES: Partial<Record<StoredType['name'], ColumnType['type']>> = {
  json: 'json',
  boolean: 'boolean',
  date: 'date',
  time: 'time',
  timestamp: 'datetime',
  int96: 'datetime',
  integer: 'integer',
  float: 'number',
};

export function columnTypeOf(stored: StoredType | UnitType): ParquetColumnType {
  if (stored.name === 'duration' || stored.name === 'period') return { type: 'string' };
  if (stored.name !== 'decimal') return { type: COLUMN_TYPES[stored.name] ?? 'string', stored };
  return { type: 'number', precision: stored.precision, scale: stored.scale, stored };
}
