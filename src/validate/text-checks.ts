import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { openInput } from '../engine/input/open-input.js';
import { hasTrait } from '../engine/registry.js';
import { CrlfFinder } from './crlf.js';
import { breaksInHeader, findMarkers, LineCheck } from './lines.js';
import type { FaultLog } from './log.js';
import type { Finding } from './report.js';
import { isSwitchedOn, type Weights } from './weights.js';

const BYTE_ORDER_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|\0\0\xfe\xff)/;

/** Checks how the text of one file is saved: its byte order mark, its line ends, and the marks of a merge conflict. */
export class TextChecks {
  private markers: Finding[] = [];
  private lineEnd?: string;
  private hasBom = false;
  private isText = false;
  private readonly crlf?: CrlfFinder;

  constructor(
    private readonly weights: Weights,
    private readonly log: FaultLog,
  ) {
    if (isSwitchedOn(weights, 'crlf')) this.crlf = new CrlfFinder();
  }

  /** Whether `addBatch` must get every batch. */
  get seesAll(): boolean {
    return this.crlf !== undefined;
  }

  /** The input to read in place of `spec`. */
  async watch(spec: InputSpec, events: Events): Promise<InputSpec> {
    const opened = this.crlf?.watch(await openInput(spec, events));
    return opened ? { opened, name: opened.name } : spec;
  }

  inspect(sample: Buffer): void {
    this.markers = findMarkers(sample);
    this.hasBom = BYTE_ORDER_MARK.test(sample.toString('latin1', 0, 4));
    if (this.weights.has('mixed-line-ends')) this.lineEnd = LineCheck.firstLineEnd(sample);
  }

  /** For a conflict that leaves no telling where the table starts. Returns whether that is an error. */
  logMarkers(): boolean {
    return this.markers.splice(0).filter((finding) => this.log.addFinding(finding)).length > 0;
  }

  /** Returns whether the rows are worth reading. */
  start({ format, header, headerLine = 1 }: Table): boolean {
    this.isText = hasTrait(format, 'text');
    if (!this.isText) return true;
    if (this.hasBom && isSwitchedOn(this.weights, 'bom'))
      this.log.addFinding({ code: 'bom', line: 1, message: 'the file starts with a byte order mark' });
    const isDelimited = hasTrait(format, 'delimited');
    if (isDelimited) this.crlf?.passRecord(headerLine, breaksInHeader(header));
    const hidesHeader = !isDelimited || (this.markers[0]?.line ?? 0) <= headerLine;
    return !(hidesHeader && this.logMarkers());
  }

  lineCheck(): LineCheck {
    return new LineCheck(this.weights, this.markers.length > 0, this.lineEnd);
  }

  addBatch(batch: Batch): void {
    this.crlf?.passBatch(batch);
  }

  /** For after the last row. One change mends all the line ends of a file, so they are one error. */
  finish(): void {
    const line = this.isText ? this.crlf?.first : undefined;
    const message = 'this is the first line that ends with CRLF';
    if (line !== undefined) this.log.add({ code: 'crlf' }, line - 1, () => ({ code: 'crlf', line, message }));
  }
}
