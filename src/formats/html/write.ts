import type { Encoder, OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { findEncoding } from '../../encoding/names.js';
import { byteClass, EscapingEncoder, type Refusal, refuseNul } from '../common/escaping-encoder.js';
import { writeHeader } from '../common/write-header.js';
import { blankLength } from './page-text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\n': '<br>' };
const SPECIAL = byteClass(/[&<>"\x01-\x08\n-\x1f\x7f]/);
const ESCAPES = Array.from({ length: 128 }, (_, byte) => ENTITIES[String.fromCharCode(byte)] ?? `&#${byte};`);
const SPACE = 0x20;

/** Whether a text has white space that a browser, and so the reader, would collapse. */
function collapses(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (blankLength(bytes, at) === 0) continue;
    if (bytes[at] !== SPACE || at === start || at + 1 === end || bytes[at + 1] === SPACE) return true;
  }
  return false;
}

class HtmlEncoder extends EscapingEncoder {
  constructor(tag: 'th' | 'td') {
    super(
      { start: `<tr><${tag}`, between: `</${tag}><${tag}`, end: `</${tag}></tr>\n`, empty: '<tr></tr>\n' },
      SPECIAL,
    );
  }

  protected override check(batch: Batch): Refusal | undefined {
    return refuseNul(batch, 'HTML');
  }

  protected override openCell(): void {
    this.put(collapses(this.bytes, this.start, this.end) ? ' style="white-space: pre-wrap">' : '>');
  }

  protected escape(at: number): number {
    this.put(ESCAPES[this.bytes[at]]);
    return at + 1;
  }
}

export function createEncoder(): Encoder {
  return new HtmlEncoder('td');
}

/** Writes a page with one table, a row a line. */
export async function write(table: OutputTable, sink: Sink, options: Options): Promise<void> {
  if (table.header.length === 0) {
    // Reading brings up the faults and notices that there may be.
    for await (const _ of table.read());
    return;
  }
  const put = (text: string) => sink.write(Buffer.from(text));
  await put(`<!DOCTYPE html>\n<meta charset="${findEncoding(options.outEncoding ?? 'utf-8')}">\n<table>\n`);
  if (table.hasHeader && !options.omitHeader) {
    await put('<thead>\n');
    await writeHeader(table, new HtmlEncoder('th'), sink);
    await put('</thead>\n');
  }
  await put('<tbody>\n');
  await table.encode({}, sink);
  await put('</tbody>\n</table>\n');
}
