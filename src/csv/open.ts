import type { Context } from '../context.js';
import type { Sample } from '../io/sample.js';
import { type Detection, detectLayout } from '../sniff/layout.js';
import { CsvDecoder } from './decoder.js';
import { checkDialect } from './dialect.js';
import { readHead } from './head.js';
import { DefaultJudge } from './judge.js';
import type { CsvPlan, Position } from './plan.js';
import { repairJudge } from './repair.js';

export interface Opening {
  plan: CsvPlan;
  detection: Detection;
}

/** What is known of a delimited input before its first byte is looked at. */
export interface CsvOrigin extends Omit<Position, 'row'> {
  file: string;
  format: 'csv' | 'tsv';
}

/** Detects the layout of the text that `sample` starts, and reads its header. Undefined if that takes more of it. */
export function planTable(sample: Sample, origin: CsvOrigin, context: Context): Opening | undefined {
  const { file, format } = origin;
  const detection = detectLayout(sample, file, format, context, origin.line);
  checkDialect(detection.layout.dialect);
  const plan = readHead(sample, origin, { file, layout: detection.layout }, context);
  return plan && { plan, detection };
}

/** A decoder at the plan's first row, under the rules that the context asks for. */
export function createDecoder(plan: CsvPlan, context: Context): CsvDecoder {
  const factory = context.judge ?? (context.options.onError === 'repair' ? repairJudge : undefined);
  return new CsvDecoder(plan, context, factory ? factory(plan, context) : new DefaultJudge(plan, context));
}
