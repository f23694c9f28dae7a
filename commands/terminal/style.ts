import { loadSmallTables, type TextStyle } from '../../src/api/text-style.js';
import type { Settings } from '../flags/flag.js';
import { palette, widthOf } from './messages.js';
import { terminalWidth, usesColor } from './streams.js';

/** The style of a report that goes to a descriptor, or to the file at a path. */
export async function styleFor(target: 1 | 2 | string, settings: Settings): Promise<TextStyle> {
  if (typeof target === 'string') return { paint: palette(settings.colorMode === 'always'), widthOf };
  const [paint, width] = [palette(usesColor(target, settings)), terminalWidth(target)];
  if (width === undefined) return { paint, widthOf };
  return { paint, widthOf, drawTable: (await loadSmallTables()).smallTables(paint, settings.maxWidth ?? width) };
}
