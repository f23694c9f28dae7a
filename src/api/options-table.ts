// The option table, for the command line to make its flags from.
export type { Options } from '../base/options.js';
export * from '../engine/options/diff.js';
export * from '../engine/options/flag-values.js';
export * from '../engine/options/general.js';
export * from '../engine/options/input.js';
export type { FlagSpec } from '../engine/options/option.js';
export * from '../engine/options/output.js';
export * from '../engine/options/rows.js';
export type { OptionTable } from '../engine/options/table.js';
export * from '../engine/options/types.js';
export * from '../engine/options/whole-table.js';
export { formatOfPath, hasTrait, outputFormatOfPath } from '../engine/registry.js';
