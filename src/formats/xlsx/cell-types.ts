import { CellType } from '../workbook/stored.js';

/** The values of a cell's `t` attribute, the commonest first. */
export const CELL_TYPES: ReadonlyMap<string, CellType> = new Map([
  ['s', CellType.Shared],
  ['n', CellType.Number],
  ['inlineStr', CellType.Text],
  ['str', CellType.Text],
  ['b', CellType.Boolean],
  ['e', CellType.Other],
  ['d', CellType.IsoDate],
]);

/** Only text can be empty and still be a value. */
export function storedType(declared: CellType, isEmpty: boolean, isFormula: boolean): CellType {
  if (!isEmpty || declared === CellType.Text) return declared;
  return isFormula ? CellType.NoResult : CellType.Other;
}
