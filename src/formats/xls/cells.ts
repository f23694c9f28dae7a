import { booleanContent, type Content, errorContent, numberContent } from '../workbook/fields.js';
import { CellType, type StoredCell } from '../workbook/stored.js';
import type { Globals } from './globals.js';
import { BOF_VERSIONS, Id, type Records } from './records.js';

const FORMULAS: ReadonlySet<number> = new Set([Id.Formula, Id.Formula3, Id.Formula4]);
const OLDEST_CELLS: ReadonlySet<number> = new Set([Id.Integer2, Id.Number2, Id.Label2, Id.BoolErr2]);
/** The records that hold values. Each starts with its row and its column. */
export const CELLS: ReadonlySet<number> = new Set([
  ...[Id.LabelSst, Id.Number, Id.Rk, Id.MulRk, Id.Label, Id.RString, Id.BoolErr],
  ...FORMULAS,
  ...OLDEST_CELLS,
]);

/** A formula's result is a double, unless it ends in these 16 bits. Its first byte then says what it is. */
const NOT_A_NUMBER = 0xffff;
const Result = { Text: 0, Boolean: 1, Error: 2, EmptyText: 3 } as const;
const CALCULATE_ON_LOAD = 2;
const NO_RESULT: Content = { type: CellType.NoResult, value: '' };
/** Steps of a formula: `&`, and calls that end in the function's number. */
const [CONCATENATE, FIXED_CALL, VARIABLE_CALL] = [0x08, 0x41, 0x42];
/** REPT, MID, TEXT, CHAR, LOWER, UPPER, PROPER, LEFT, RIGHT, TRIM, REPLACE, SUBSTITUTE, CLEAN and CONCATENATE. */
const TEXT_FUNCTIONS = [30, 31, 48, 111, 112, 113, 114, 115, 116, 118, 119, 120, 162, 336];
/** IF, LOOKUP, INDEX, CHOOSE, HLOOKUP, VLOOKUP, OFFSET and INDIRECT, which give text or numbers. */
const PICKING_FUNCTIONS = [1, 28, 29, 100, 101, 102, 78, 148];

/** The styles of a workbook are followed by one for each of the 64 formats that a cell of BIFF2 can name itself. */
export const DIRECT_FORMATS = 64;

const textContent = (value: string): Content => ({ type: CellType.Text, value });

export const isFormula = ({ id }: Records): boolean => FORMULAS.has(id);

/**
 * From after a formula's row and column: whether its result is what a program that cannot calculate would write.
 * LibreOffice does calculate, whatever flags it sets.
 */
export function hasPlaceholder(records: Records, { savedBy, version }: Globals): boolean {
  if (savedBy === 'LibreOffice' || version < 5) return false;
  records.skip(2);
  const result = records.take(8);
  if (result.readUInt16LE(6) === NOT_A_NUMBER) return !savedBy && result[0] === Result.EmptyText;
  return result.readDoubleLE(0) === 0 && (records.u16() & CALCULATE_ON_LOAD) !== 0;
}

/** Text comes in a record of its own, after any that share the formula. */
function formulaText(records: Records, { text }: Globals): Content {
  for (;;) {
    const id = records.next();
    if (id === Id.String) return textContent(text.read(records, records.u16()));
    if (id === Id.String2) return textContent(text.read(records, records.u8()));
    if (id !== Id.Eof && !CELLS.has(id) && !BOF_VERSIONS.has(id)) continue;
    records.seek(records.offset);
    return NO_RESULT;
  }
}

/** From after a formula's result: its last four bytes. */
function lastSteps(records: Records): Buffer | undefined {
  if (records.left < 8) return undefined;
  const size = records.take(8).readUInt16LE(6);
  return size < 4 || size > records.left ? undefined : records.take(size).subarray(-4);
}

function endsInCall(tail: Buffer | undefined, functions: readonly number[]): boolean {
  return !!tail && (tail[1] === FIXED_CALL || tail[0] === VARIABLE_CALL) && functions.includes(tail.readUInt16LE(2));
}

/** From after a formula's result: whether its last step can only give text. */
function givesText(records: Records): boolean {
  const tail = lastSteps(records);
  return tail?.[3] === CONCATENATE || endsInCall(tail, TEXT_FUNCTIONS);
}

/** From after a formula's row and column: whether its result is a zero that LibreOffice may have saved for text. */
export function hasDoubtfulZero(records: Records): boolean {
  records.skip(2);
  return records.take(8).readDoubleLE(0) === 0 && endsInCall(lastSteps(records), PICKING_FUNCTIONS);
}

function formulaContent(records: Records, globals: Globals): Content {
  const result = records.take(8);
  // LibreOffice may save a text result as zero.
  if (result.readDoubleLE(0) === 0 && globals.savedBy === 'LibreOffice' && givesText(records)) return NO_RESULT;
  if (result.readUInt16LE(6) !== NOT_A_NUMBER) return numberContent(result.readDoubleLE(0));
  if (result[0] === Result.Text) return formulaText(records, globals);
  if (result[0] === Result.Boolean) return booleanContent(result[2]);
  return result[0] === Result.Error ? errorContent(result[2]) : textContent('');
}

function content(records: Records, globals: Globals): Content {
  switch (records.id) {
    case Id.LabelSst:
      return { type: CellType.Shared, value: `${records.u32()}` };
    case Id.Rk:
      return numberContent(records.rk());
    case Id.Number:
    case Id.Number2:
      return numberContent(records.double());
    case Id.Integer2:
      return numberContent(records.u16());
    case Id.Label:
    case Id.RString:
      return textContent(globals.text.read(records, records.u16()));
    case Id.Label2:
      return textContent(globals.text.read(records, records.u8()));
    case Id.BoolErr:
    case Id.BoolErr2: {
      const value = records.u8();
      return records.u8() ? errorContent(value) : booleanContent(value);
    }
    default:
      return formulaContent(records, globals);
  }
}

/** Reads one of the `CELLS` from after its row. Where a place is stored twice, the later counts, as in Excel. */
export function readCells(records: Records, globals: Globals, byColumn: StoredCell[]): void {
  let column = records.u16();
  if (records.id === Id.MulRk) {
    for (; records.left >= 6; column++) {
      const style = records.u16();
      byColumn[column] = { column, style, isFormula: false, ...numberContent(records.rk()) };
    }
    return;
  }
  const isOldest = OLDEST_CELLS.has(records.id) || (globals.version === 2 && records.id === Id.Formula);
  const style = isOldest ? globals.formatIds.length + (records.take(3)[1] % DIRECT_FORMATS) : records.u16();
  byColumn[column] = { column, style, isFormula: isFormula(records), ...content(records, globals) };
}
