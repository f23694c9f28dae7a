// The types of row specs, which say how text becomes values and back.

/** A validator that follows https://standardschema.dev, as those of zod, valibot and ArkType do. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** Turns a cell's text into a value and back. Either function may throw to refuse one. */
export interface Codec<Value> {
  decode(text: string): Value;
  encode(value: Value): string;
}

/** One column of a row spec, made by a function of `column`. Its methods return a new column. */
export interface Column<Value> extends Codec<Value> {
  /** Takes the column of this name or position, in place of the one named as its property is. */
  at(column: string | number): Column<Value>;
  /** Reads these texts, by default the empty one, as null, and writes null as the first. */
  nullable(...spellings: string[]): Column<Value | null>;
  /** Gives undefined for an empty cell, and where the table has no such column. */
  optional(): Column<Value | undefined>;
  /** Gives `value` for an empty cell, and where the table has no such column. */
  default(value: Value): Column<Value>;
}

/** For each property of a row: a column, a validator of one cell's text, or a nested spec for `a.b` names. */
export interface RowSpec {
  readonly [property: string]: Codec<unknown> | StandardSchema | RowSpec;
}

/** A record with the values that JSON output would have. Only a typed source, such as JSON, gives objects. */
export type InferredRecord = Record<string, string | number | boolean | null | object>;

/** What rows can be decoded by: a row spec, a validator of whole records, or types that are inferred. */
export type RowDecoder = RowSpec | StandardSchema | 'infer';

/** The type of the values that a row spec, a column or a validator gives. */
export type Decoded<Spec> = Spec extends 'infer'
  ? InferredRecord
  : Spec extends StandardSchema
    ? NonNullable<Spec['~standard']['types']>['output']
    : Spec extends { decode(text: string): infer Value }
      ? Value
      : { -readonly [Property in keyof Spec]: Decoded<Spec[Property]> };
