// The loops over cells and over distinct values behind a column's statistics.
export { countCells, ENTRIES, isFull, longCount, SLOTS, TABLE_SIZE } from './tally/count';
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
  SIFTED,
  sift,
  sketch,
  total,
} from './tally/sift';
