import type { Kind } from '../../base/table/batch.js';

export const FIELD_TYPES = [
  'string',
  'number',
  'integer',
  'boolean',
  'object',
  'array',
  'list',
  'datetime',
  'date',
  'time',
  'year',
  'yearmonth',
  'duration',
  'geopoint',
  'geojson',
  'any',
] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

/** The part of a Table Schema field that says how its values are written. It is plain data. */
export interface ValueFormat {
  type: FieldType;
  format?: string;
  decimalChar?: string;
  groupChar?: string;
  bareNumber?: boolean;
  trueValues?: readonly string[];
  falseValues?: readonly string[];
  /** Under the format `any`: what comes first in `01/02/2024`. It is set by `--date-order`, and never by a schema. */
  dateOrder?: 'dmy' | 'mdy';
  /** Of a list. */
  delimiter?: string;
  itemType?: FieldType;
}

export const isTextType = ({ type }: ValueFormat): boolean => type === 'string' || type === 'any';
export const isNumberType = ({ type }: ValueFormat): boolean => type === 'integer' || type === 'number';

/** A cell that fits its field. */
export interface Value {
  kind: Kind;
  /** In the kind's spelling. `NaN`, `INF` and `-INF`, which JSON has no number for, are of the kind `String`. */
  text: string;
  /** Set if the format `any` met a date such as 01/02/2024, and took the month to come first. */
  isGuess?: boolean;
}

/** Reads the cells of one field. Missing values are the caller's business: it tests for them first. */
export interface ValueParser {
  /** What fits, for a message: `an integer`. */
  readonly expected: string;
  /**
   * Undefined for a misfit. `kind` is the cell's in a source that has types: a true number, boolean or date is in its
   * kind's spelling, whatever the field's format says.
   */
  parse(text: string, kind?: Kind): Value | undefined;
  /** Of a value's text: a string that two values share exactly if they are equal. Absent if the text itself is one. */
  key?(text: string): string;
  /** Orders two values' texts, exactly; NaN if neither comes first and they are not equal. Absent without an order. */
  compare?(a: string, b: string): number;
  /** Of a value's text: the number of its characters, items or members. Absent if the type has no length. */
  length?(text: string): number;
}

/** A `ValueFormat` that makes no sense. `property` is the one at fault. */
export class FormatFault extends Error {
  constructor(
    readonly property: keyof ValueFormat,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
