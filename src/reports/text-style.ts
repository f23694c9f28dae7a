import type { ChalkInstance } from 'chalk';

/** Draws a table with borders, in which numbers stand to the right. Undefined if it is too large for that. */
export type DrawTable = (
  head: readonly string[],
  rows: readonly (readonly (string | number)[])[],
) => string | undefined;

/** How a report in plain text is set, which depends on where it goes. */
export interface TextStyle {
  paint: ChalkInstance;
  /** The columns that a text takes on a screen. */
  widthOf(text: string): number;
  /** Only a terminal has it, so that what a script reads keeps its shape. */
  drawTable?: DrawTable;
}
