import CliTable from 'cli-table3';

const PLACEHOLDER = 'x';

/** The lines of a table with given column widths. */
export interface Frame {
  top: string;
  rule: string;
  bottom: string;
  /** One line around cells that have been padded to their widths. */
  line(cells: readonly string[]): string;
}

/**
 * cli-table3 holds a whole table in memory and mismeasures most combining marks, so it draws a table of two
 * placeholder cells once, whose parts are then repeated around the real ones.
 */
export function drawFrame(widths: readonly number[], paint: (border: string) => string): Frame {
  const pattern = new CliTable({ head: [PLACEHOLDER, PLACEHOLDER], style: { head: [], border: [] } });
  pattern.push([PLACEHOLDER, PLACEHOLDER]);
  const [top, row, rule, , bottom] = pattern.toString().split('\n');
  const [left, middle, right] = row.split(PLACEHOLDER).map(paint);
  const stretch = (border: string): string => {
    const [start, stroke, joint, end] = [border[0], border[1], border[(border.length - 1) / 2], border.at(-1)];
    return `${paint(start + widths.map((width) => stroke.repeat(width + 2)).join(joint) + end)}\n`;
  };
  return {
    top: stretch(top),
    rule: stretch(rule),
    bottom: stretch(bottom),
    line: (cells) => `${left}${cells.join(middle)}${right}\n`,
  };
}
