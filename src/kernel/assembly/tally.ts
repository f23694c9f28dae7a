// The loops over cells and over distinct values behind a column's statistics. Some are exported only to keep them
// from being inlined into one function, whose loops V8 would give fewer registers.
export { countCells, countNoted, ENTRIES, isFull, longCount, noteCells, SLOTS, TABLE_SIZE } from './tally/count';
export {
  ENTRY_ROOM,
  FORM_LIST,
  formCount,
  greatest,
  MOMENTS,
  momentCount,
  NUMBERS,
  numberCount,
  ODD,
  oddCount,
  REGISTERS,
  readNumbers,
  SIFTED,
  sift,
  sketch,
  total,
} from './tally/sift';
