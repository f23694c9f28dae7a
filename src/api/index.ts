// The library, on any host. Whatever is exported here must keep working in every later release.

export { CsvjetError, type ErrorCode } from '../base/errors.js';
export type { BadRow, Notice } from '../base/events.js';
export type { DiffSummary } from '../reports/diff-summary.js';
export type { SniffResult } from '../sniff/result.js';
export type { ValidationReport } from '../validate/report.js';
export { createRewindableBuffer, type RewindableBuffer, type RewindableBufferOptions } from './buffer.js';
export type { RowInput } from './collector.js';
export { column } from './column.js';
export type { Destination } from './destination.js';
export type { DiffOptions } from './diff.js';
export type { FoundDialect } from './found.js';
export type { IndexedFile } from './indexed-file.js';
export type { RowRecord } from './names.js';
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
} from './options.js';
export { parse } from './parse.js';
export { read } from './read.js';
export { type Entry, openReader, type Reader } from './reader.js';
export type { SniffOptions } from './sniff.js';
export type { FileReference, Source } from './source.js';
export type { Codec, Column, Decoded, InferredRecord, RowSpec } from './spec.js';
export type { ParseStreamOptions, StringifyStreamOptions } from './stream-options.js';
export { stringify, stringifyToBytes } from './stringify.js';
export type { Table } from './table.js';
export { convert, diff, openIndexed, sniff, validate, validatePackage } from './tools.js';
export type { PackageOptions, ValidateOptions } from './validate.js';
export { type DraftOptions, type DraftSqlOptions, draftConfig, draftSchema, draftSql } from './validate-drafts.js';
export { createWebParseStream, createWebStringifyStream } from './web-streams.js';
export { openWriter, type Writer, write } from './writer.js';
