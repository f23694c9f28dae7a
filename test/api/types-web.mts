// A browser project: no Node types, and options that may be undefined under `exactOptionalPropertyTypes`.
import { type BadRow, column, convert, openReader, parse, stringify, validate } from 'csvjet';
import * as core from 'csvjet/core';

declare const delimiter: string | undefined;
declare const onBadRow: ((row: BadRow) => void) | undefined;
declare const file: File;

export const rows: string[][] = parse('', { delimiter, onBadRow, types: undefined }).rows;
export const reader = await openReader(file, {
  sheet: undefined,
  signal: undefined,
  bytes: { start: 0, end: undefined },
});
export const text: string = stringify([], { header: undefined, spec: { a: column.bytes({ encoding: undefined }) } });
await convert(file, new WritableStream(), { to: undefined, outDelimiter: delimiter });
await validate(file, { schema: undefined, maxErrors: undefined });

export const records: ReadableStream<core.RowRecord> = file
  .stream()
  .pipeThrough(core.createWebParseStream({ as: 'records', delimiter, onBadRow }));
core.stringify(core.parse('', { delimiter }), { header: true, newline: undefined });
// @ts-expect-error: repair is the main entry point's.
core.parse('', { onError: 'repair' });
