import type { Options } from '../base/options.js';
import type { Row, Tell } from './row.js';

/** A table as its reader has found it, for the notices about what else it may hold. */
export interface Scene {
  /** The header and the rows, as far as they are known. */
  rows: readonly Row[];
  headerRows: number;
  /** Whether rows above the header were skipped without being asked for. */
  isTitled: boolean;
  /** Whether repair joins header rows and stops at another table, which it then reports itself. */
  isRepaired: boolean;
  options: Options;
  tell: Tell;
}
