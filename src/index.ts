// The library. Whatever is exported here must keep working in every later release.
export { CsvjetError, type ErrorCode } from './errors.js';
export { createRewindableBuffer, type RewindableBuffer, type RewindableBufferOptions } from './library/buffer.js';
export type { RowInput } from './library/collector.js';
export { column } from './library/column.js';
export type { Destination } from './library/destination.js';
export type { IndexedFile } from './library/indexed-file.js';
export type { RowRecord } from './library/names.js';
export type {
  BytesOptions,
  ConvertOptions,
  DecodeOptions,
  Format,
  IndexOptions,
  PackageOptions,
  ParseOptions,
  ReadOptions,
  SniffOptions,
  StringifyOptions,
  ValidateOptions,
  WriteOptions,
} from './library/options.js';
export { parse, read } from './library/parse.js';
export { type Entry, openReader, type Reader } from './library/reader.js';
export type { FileReference, Source } from './library/source.js';
export type { Codec, Column, Decoded, RowSpec } from './library/spec.js';
export {
  createParseStream,
  createStringifyStream,
  type ParseStreamOptions,
  type StringifyStreamOptions,
} from './library/streams.js';
export { stringify, stringifyToBytes } from './library/stringify.js';
export type { Table } from './library/table.js';
export { convert, openIndexed, sniff, validate, validatePackage } from './library/tools.js';
export { createWebParseStream, createWebStringifyStream } from './library/web-streams.js';
export { openWriter, type Writer, write } from './library/writer.js';
export type { Notice } from './notices.js';
export type { SniffResult } from './sniff/result.js';
export type { ValidationReport } from './validate/report.js';
