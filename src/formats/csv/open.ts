import type { Events } from '../../base/events.js';
import type { SourceShape, SourceTable } from '../../base/format.js';
import type { Sample } from '../../base/io/sample.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { SHAPE_ROWS } from '../../layout/tables.js';
import { findDecimalMarks } from '../../values/decimal-marks.js';
import { findMarks, markPause } from './damage.js';
import { type Detection, detectLayout } from './detect/layout.js';
import { checkDialect } from './dialect.js';
import { evidenceOf, keepEvidence } from './evidence.js';
import { readHead } from './head.js';
import type { CsvOrigin, CsvPlan } from './plan.js';
import { isRagged } from './widths.js';

export type { CsvOrigin };

export interface Opening {
  plan: CsvPlan;
  detection: Detection;
}

/** The part of a plan that depends on the rows below the header. */
function studyRows(
  sample: Sample,
  origin: CsvOrigin,
  head: Omit<CsvPlan, 'marks'>,
  { rows = [], isSole }: Detection,
  options: Options,
): Pick<CsvPlan, 'marks' | 'decimalMarks'> {
  const { headerRows, dialect } = head.layout;
  const mayHoldCommas = dialect.delimiter !== ',' || dialect.escape !== undefined || rows.some(({ quoted }) => quoted);
  const firstRows = mayHoldCommas ? rows.slice(headerRows).map(({ cells }) => cells) : [];
  // A pipe that has paused is not kept waiting for the lines after a blank one, and a file full of those is not slowed.
  const isLong = !sample.isWhole && sample.bytes.length >= (options.sample ?? DEFAULT_SAMPLE_SIZE);
  const isWatched =
    isLong && isSole && head.header.length > 1 && rows.length > 2 && !rows.slice(1).some((row) => row.followsGap);
  const soleTable = isWatched ? { end: origin.byte + sample.bytes.length, rows: rows.slice(0, SHAPE_ROWS) } : undefined;
  return {
    marks: {
      ...findMarks(sample.bytes, head.start.byte - origin.byte, head),
      ...markPause(sample, head, options),
      soleTable,
    },
    decimalMarks: findDecimalMarks(head.header, firstRows),
  };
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
  const plan = { ...head, ...studyRows(sample, origin, head, detection, options) };
  evidenceOf.set(plan, keepEvidence(sample, origin, reread));
  return { plan, detection };
}

/** Whether `planTable` would give `plan` again, for text that is the same as far as the end of the header. */
export function getsSamePlan(
  sample: Sample,
  origin: CsvOrigin,
  plan: CsvPlan,
  options: Options,
  events: Events,
): boolean {
  const detection = detectLayout(sample, origin.file, origin.format, options, events, origin.line);
  const { marks, decimalMarks } = studyRows(sample, origin, plan, detection, options);
  const found = JSON.stringify([detection.layout, marks, decimalMarks]);
  return found === JSON.stringify([plan.layout, plan.marks, plan.decimalMarks]);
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
