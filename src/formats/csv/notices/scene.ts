import type { NoticeDraft } from '../../../base/events.js';
import type { Sample } from '../../../base/io/sample.js';
import type { Options } from '../../../base/options.js';
import type { Frame } from '../detect/frame.js';
import type { Located } from '../detect/table.js';
import type { ListedTable } from '../detect/tables.js';

/** Gives a notice about the line with that index in the sample. */
export type Tell = (notice: Omit<NoticeDraft, 'file' | 'line'>, line: number, count?: number) => void;

/** What detection has found, for the notices that look at it. */
export interface Scene {
  sample: Sample;
  frame: Frame;
  table: Located;
  /** All the sample's tables, if it may have several. */
  tables: readonly ListedTable[];
  headerRows: number;
  options: Options;
  tell: Tell;
}
