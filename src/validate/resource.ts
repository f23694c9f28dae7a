import type { InputSpec } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import type { Descriptor } from '../values/schema/descriptor.js';
import type { TableSchema } from '../values/schema/schema.js';
import type { Baseline } from './baseline/baseline.js';
import type { Finding, ValidationWarning } from './report.js';
import type { Planner, Rule } from './table-plan.js';
import type { Weights } from './weights.js';

/** An input, with the options that describe it. If a foreign key refers to it, it is opened more than once. */
export interface Part {
  open(): InputSpec;
  options?: Options;
  /** In bytes, if it is known to be a regular file. */
  size?: number;
  /** Whether it can be read only once, as a pipe can. */
  isStream?: boolean;
  /** Whether it is read only for its keys, and stays out of the report. */
  isUnasked?: boolean;
}

/** A Table Schema or a JSON Schema, checked. */
export interface RowSchema {
  node: Descriptor;
  tableSchema?: TableSchema;
  /** That of a JSON Schema. */
  planner?: Planner;
  /** Of its rules that are not checked. */
  warnings: ValidationWarning[];
}

/** Inputs that are checked alike: a resource of a package, an entry of a configuration, or files given by name. */
export interface Resource {
  name?: string;
  parts: Part[];
  /** Whether the parts are one table, so that keys hold across them. */
  isTogether?: boolean;
  schema?: RowSchema;
  /** Whether labels match fields in any letter case. */
  ignoresCase?: boolean;
  rules?: readonly Rule[];
  weights?: Weights;
  /** The baseline that its configuration names, and the one that the run has opened for it. */
  baselinePath?: string;
  baseline?: Baseline;
  /** What the rows of a JSON table must be. */
  itemType?: 'array' | 'object';
  /** The tables that its foreign keys may name. */
  siblings?: readonly Resource[];
  /** Compares the stored bytes with what is declared of them. */
  verify?(): Promise<{ errors: Finding[]; warnings: ValidationWarning[] }>;
  /** Whether it is no table, so that `verify` is its only check. */
  isOpaque?: boolean;
  /** Whether its parts are reported only if they have a `foreign-key` error: they refer to a table that was asked for. */
  isDependent?: boolean;
}

export function pathOfPart({ open }: Part): string | undefined {
  const spec = open();
  return 'path' in spec ? spec.path : undefined;
}

export const partOptions = (part: Part, given: Options): Options => ({ ...part.options, ...given });
