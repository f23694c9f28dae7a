// A run with `--pivot` has two plans. The first ends with the groups, and is run at once. Only then are the columns
// known, against which the later steps are planned.
import type { Options } from '../../base/options.js';
import type { TableShape } from '../../base/table/table.js';
import type { Pivot } from '../../steps/group/pivot.js';
import { PHASES } from '../../steps/step.js';
import type { Meaning } from '../../values/meaning.js';
import type { StepModules } from './modules.js';
import { pickShape } from './scope.js';
import type { InputShape } from './union.js';

/** The steps and the options of each plan. The columns are chosen and named in the second. */
export function splitAtPivot(
  modules: StepModules,
  options: Options,
): Record<'first' | 'second', [StepModules, Options]> {
  const part = (isFirst: boolean): StepModules =>
    new Map([...modules].filter(([, { phase }]) => PHASES.indexOf(phase) <= PHASES.indexOf('group') === isFirst));
  const unnamed = { ...options, columns: undefined, rename: undefined, cleanNames: undefined, to: undefined };
  return { first: [part(true), unnamed], second: [part(false), { ...options, skipFooter: undefined }] };
}

/** The input of the second plan. */
export function pivotedShape(pivot: Pivot, groups: TableShape, meaningOf: (column: number) => Meaning): InputShape {
  const { header, sources } = pivot;
  const { file, format, typed, types, delimiter, decimalMarks } = pickShape(groups, sources);
  const shape = { file, format, header, hasHeader: true, typed, types, delimiter, decimalMarks };
  return { ...shape, meaningOf: (column) => ({ ...meaningOf(sources[column]), name: header[column] }) };
}
