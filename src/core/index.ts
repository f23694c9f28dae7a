// `csvjet/core`: the parser and the field writer alone, for pages that count their bytes. It needs no host.
// Whatever is exported here must keep working in every later release.
export type { RowInput } from '../api/collector.js';
export type { RowRecord } from '../api/records.js';
export { CsvjetError, type ErrorCode } from '../base/errors.js';
export type { BadRow } from '../base/events.js';
export type { ParseOptions, ParseStreamOptions, StringifyOptions } from './options.js';
export { createWebParseStream, parse, type Table } from './parse.js';
export { createWebStringifyStream, stringify } from './stringify.js';
