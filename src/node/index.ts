// The library. Whatever is exported here must keep working in every later release.
import { installNodeHost } from './host.js';

export { createRewindableBuffer, type RewindableBuffer, type RewindableBufferOptions } from '../api/buffer.js';
export type { RowInput } from '../api/collector.js';
export { column } from '../api/column.js';
export type { Destination } from '../api/destination.js';
export type { IndexedFile } from '../api/indexed-file.js';
export type { RowRecord } from '../api/names.js';
export type {
  BytesOptions,
  ConvertOptions,
  DecodeOptions,
  Format,
  IndexOptions,
  ParseOptions,
  ReadOptions,
  StringifyOptions,
  WriteOptions,
} from '../api/options.js';
export { parse, read } from '../api/parse.js';
export { type Entry, openReader, type Reader } from '../api/reader.js';
export { type SniffOptions, sniff } from '../api/sniff.js';
export type { FileReference, Source } from '../api/source.js';
export type { Codec, Column, Decoded, RowSpec } from '../api/spec.js';
export { stringify, stringifyToBytes } from '../api/stringify.js';
export type { Table } from '../api/table.js';
export { convert, openIndexed } from '../api/tools.js';
export { type PackageOptions, type ValidateOptions, validate, validatePackage } from '../api/validate.js';
export { createWebParseStream, createWebStringifyStream } from '../api/web-streams.js';
export { openWriter, type Writer, write } from '../api/writer.js';
export { CsvjetError, type ErrorCode } from '../base/errors.js';
export type { Notice } from '../base/events.js';
export type { SniffResult } from '../sniff/result.js';
export type { ValidationReport } from '../validate/report.js';
export {
  createParseStream,
  createStringifyStream,
  type ParseStreamOptions,
  type StringifyStreamOptions,
} from './streams.js';

installNodeHost();
