// What a table or a reader tells of how its source was read.
import type { Notice } from '../base/events.js';
import type { InputFormat } from '../base/options.js';
import type { Opening } from '../formats/csv/open.js';

/** The syntax of delimited text, in the words of a Frictionless Table Dialect. The option `dialect` takes it. */
export interface FoundDialect {
  delimiter: string;
  /** Absent if quotes are text. */
  quoteChar?: string;
  escapeChar?: string;
  commentChar?: string;
  /** The line end that the first rows use most. */
  lineTerminator: string;
  skipInitialSpace: boolean;
}

export interface Found {
  readonly format: InputFormat;
  /** Undefined unless the source is one delimited text. */
  readonly dialect: FoundDialect | undefined;
  /** Undefined unless the source is one text. While a reader has met only ASCII, it may yet change. */
  readonly encoding: string | undefined;
  /** The line, or worksheet row, on which the header starts, from 1. */
  readonly headerLine: number | undefined;
  /** What was skipped, padded or guessed. A reader adds those that have a count when it closes. */
  readonly notices: readonly Notice[];
}

export function dialectOf({ plan, detection }: Opening): FoundDialect {
  const { delimiter, quote, escape: escapeChar, comment, skipInitialSpace = false } = plan.layout.dialect;
  return {
    delimiter,
    ...(quote !== undefined && { quoteChar: quote }),
    ...(escapeChar !== undefined && { escapeChar }),
    ...(comment !== undefined && { commentChar: comment }),
    lineTerminator: detection.lineEnd,
    skipInitialSpace,
  };
}
