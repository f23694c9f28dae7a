import { countFilled } from '../../../layout/cells.js';
import { contrastOf } from '../../../layout/header.js';
import { isProse } from '../../../layout/preamble.js';
import { commonWidth, type Row } from '../../../layout/row.js';

/**
 * How many of `hashed`, the first rows, which start with `#`, are remarks. The last ones may instead be the header
 * (`#id,name`) or values (`#fff,white`).
 */
export function countRemarks(hashed: readonly Row[], table: readonly Row[], delimiter: string): number {
  if (hashed.length === 0 || table.length === 0) return 0;
  const width = commonWidth(table, () => 1);
  const { named, alike } = contrastOf(table, 0);
  const isNamed = named > 0 && alike === 0;
  if (width === 1) {
    const areRemarks = hashed.every(({ cells }) => /^#+(?: |$)/.test(cells[0]));
    const isName = hashed.length === 1 && (alike > 0 || /^#(?:$| of )/.test(hashed[0].cells[0]));
    return areRemarks && (isNamed || !isName) ? hashed.length : 0;
  }
  if (isNamed) return hashed.length;
  const isSpaced = ({ cells }: Row): boolean => delimiter !== ' ' && cells[1]?.[0] === ' ';
  const fits = (row: Row): boolean =>
    row.cells.length === width &&
    countFilled(row.cells) > 1 &&
    (alike > 0 || !row.cells[0].startsWith('# ') || !isSpaced(row) || isSpaced(table[0]));
  const last = hashed[hashed.length - 1];
  if (hashed.every(fits) && !hashed[0].cells[0].startsWith('# ')) return 0;
  // A header with too few names is no remark either.
  const isNarrowHeader = hashed.length === 1 && alike > 0 && last.cells.length > 1 && !isProse(last) && !isSpaced(last);
  return hashed.length - (fits(last) || isNarrowHeader ? 1 : 0);
}
