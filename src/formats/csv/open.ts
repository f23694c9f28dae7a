import type { Position } from '../../base/decoder.js';
import type { Events } from '../../base/events.js';
import type { SourceShape, SourceTable } from '../../base/format.js';
import type { Sample } from '../../base/io/sample.js';
import type { Options } from '../../base/options.js';
import { findDecimalMarks } from '../../values/decimal-marks.js';
import { findMarks, markPause } from './damage.js';
import { type Detection, detectLayout } from './detect/layout.js';
import { checkDialect } from './dialect.js';
import { evidenceOf, keepEvidence } from './evidence.js';
import { readHead } from './head.js';
import type { CsvPlan } from './plan.js';
import { isRagged } from './row-policy.js';

export interface Opening {
  plan: CsvPlan;
  detection: Detection;
}

/** What is known of a delimited input before its first byte is looked at. */
export interface CsvOrigin extends Omit<Position, 'row'> {
  file: string;
  format: 'csv' | 'tsv';
}

/**
 * Detects the layout of the text that `sample` starts, and reads its header. Undefined if that takes more of it.
 * `reread` gives the sample's bytes again, which spares a copy.
 */
export function planTable(
  sample: Sample,
  origin: CsvOrigin,
  options: Options,
  events: Events,
  reread?: (size: number) => Buffer,
): Opening | undefined {
  const { file, format } = origin;
  const detection = detectLayout(sample, file, format, options, events, origin.line);
  checkDialect(detection.layout.dialect);
  const head = readHead(sample, origin, { file, layout: detection.layout }, options, events);
  if (!head) return undefined;
  const marks = {
    ...findMarks(sample.bytes, head.start.byte - origin.byte, head),
    ...markPause(sample, head, options),
  };
  const firstRows = detection.rows?.slice(head.layout.headerRows).map(({ cells }) => cells) ?? [];
  const plan = { ...head, marks, decimalMarks: findDecimalMarks(head.header, firstRows) };
  evidenceOf.set(plan, keepEvidence(sample, origin, reread));
  return { plan, detection };
}

/** The decoder does these itself, since they bear on which records are rows. */
const APPLIED: SourceShape['applies'] = ['trim', 'skipFooter', 'skipEmptyRows', 'constants'];

export function shapeOf(plan: CsvPlan, format: CsvOrigin['format'], options: Options): SourceShape {
  const { file, header, hasHeader, headerQuoted, headerLine, layout } = plan;
  const [ragged, { delimiter }] = [isRagged(options), layout.dialect];
  return {
    file,
    format,
    header,
    hasHeader,
    headerQuoted,
    headerLine,
    typed: false,
    ragged,
    delimiter,
    decimalMarks: plan.decimalMarks,
    applies: APPLIED,
  };
}

/** An open source of delimited text, for those who describe it or continue it. */
export type DelimitedTable = SourceTable & Opening;

export function isDelimited(table: SourceTable): table is DelimitedTable {
  return 'detection' in table;
}
