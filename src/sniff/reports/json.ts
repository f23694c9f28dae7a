import { printable } from '../../base/text.js';
import type { SniffResult } from '../result.js';

/** JSON in which the controls that `JSON.stringify` leaves alone are escaped too, for a terminal's sake. */
function jsonLines(value: unknown, indent?: number): string {
  const lines = JSON.stringify(value, undefined, indent).replaceAll('\x7f', '\\u007f').split('\n');
  return `${lines.map(printable).join('\n')}\n`;
}

export function jsonReport(result: SniffResult): string {
  return jsonLines(result);
}

/** A Table Schema: laid out for editing, or on one line among several. */
export function schemaReport(schema: object, isOneOfSeveral: boolean): string {
  return jsonLines(schema, isOneOfSeveral ? undefined : 2);
}
