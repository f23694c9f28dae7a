import type { Sample } from '../../../base/io/sample.js';
import type { Options } from '../../../base/options.js';
import type { Tell } from '../../../layout/row.js';
import type { ListedTable } from '../../../layout/tables.js';
import type { Frame } from '../detect/frame.js';
import type { Located } from '../detect/table.js';

/** What detection has found, for the notices that look at it. */
export interface Findings {
  sample: Sample;
  frame: Frame;
  table: Located;
  /** All the sample's tables, if it may have several. */
  tables: readonly ListedTable[];
  headerRows: number;
  options: Options;
  tell: Tell;
}
