import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect } from 'vitest';
import { convertTable } from '../../support/tables.js';

const arrayBufferOf = (bytes) => new Uint8Array(bytes).buffer;

/** A file made by hyparquet-writer. `fields` are schema elements in order, and `columns` has the top ones' values. */
export function libraryFile(fields, columns, options = {}) {
  const schema = [
    { name: 'root', num_children: Object.keys(columns).length },
    ...fields.map((field) => ({ repetition_type: 'OPTIONAL', ...field })),
  ];
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data, encoding: options.encoding }));
  return Buffer.from(parquetWriteBuffer({ schema, columnData, statistics: false, ...options }));
}

export function footerOf(bytes) {
  return parquetMetadata(arrayBufferOf(bytes));
}

/** The rows as hyparquet reads them. */
export function libraryRows(bytes) {
  return parquetReadObjects({ file: arrayBufferOf(bytes) });
}

/** Each column's type in a word or three, by name. */
export function storedTypes(bytes) {
  const describe = ({ type, converted_type, logical_type: logical }) => {
    if (logical?.type === 'DECIMAL') return `DECIMAL(${logical.precision},${logical.scale})`;
    if (logical?.unit) return `${logical.type} ${logical.unit}${logical.isAdjustedToUTC ? ' UTC' : ''}`;
    return logical?.type ?? converted_type ?? type;
  };
  const [, ...fields] = footerOf(bytes).schema;
  return Object.fromEntries(fields.map((field) => [field.name, describe(field)]));
}

export async function toParquet(content, options = {}, setting = {}) {
  const result = await convertTable(content, { to: 'parquet', ...options }, setting);
  expect(result.error).toBeUndefined();
  return result;
}

export const fromParquet = (bytes, options = {}) => convertTable(bytes, { from: 'parquet', ...options });
