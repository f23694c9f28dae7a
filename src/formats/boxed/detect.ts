import { isRule } from './frame.js';
import { BoxScanner } from './scanner.js';

/** A prompt, a query or a title may stand above the table. */
const MOST_LINES_ABOVE = 8;

/** Whether a text, of which these are the first lines, starts with a boxed table. `isStrict` allows nothing above it. */
export function isBoxed(lines: readonly string[], isStrict: boolean): boolean {
  const scanner = new BoxScanner('');
  for (const line of lines) scanner.add(line);
  const [table] = scanner.tables;
  // The top rule of a wide table may be all that there is to see.
  if (!table)
    return (
      lines.length <= 2 && /^[+┌╭]/.test(lines[0]) && isRule(lines[0].replace('\ufffd', '')) && lines[0].length > 1000
    );
  // A heading and its underline look like psql's table of one column, which pads its name on both sides.
  const [header, rule = ''] = lines.slice(table.line - 1);
  const isUnderlined = table.columns === 1 && /^[-─=]+$/.test(rule.trim());
  const isPadded = table.line === 1 && header.endsWith(' ') && header.length === rule.length;
  if (isUnderlined && table.statedRows === undefined && !isPadded) return false;
  const above = lines.slice(0, table.line - 1).filter((line) => line.trim() !== '' && !isRule(line.trim()));
  const isInQuotedCell = above.join().split('"').length % 2 === 0;
  return !isInQuotedCell && above.length <= (isStrict ? 0 : MOST_LINES_ABOVE);
}
