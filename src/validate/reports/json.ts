import type { ValidationReport } from '../report.js';
import { safeJson } from './entries.js';

/** The report itself, on one line. It is written an error at a time, since a string has a size limit. */
export function* jsonReport({ valid, files, baseline }: ValidationReport): Generator<string> {
  yield `{"valid":${valid},"files":[`;
  for (const [position, { errors, warnings, cells: _, ...summary }] of files.entries()) {
    yield `${position > 0 ? ',' : ''}${safeJson(summary).slice(0, -1)},"errors":[`;
    for (const [index, error] of errors.entries()) yield (index > 0 ? ',' : '') + safeJson(error);
    yield `],"warnings":${safeJson(warnings)}}`;
  }
  yield `]${baseline ? `,"baseline":${safeJson(baseline)}` : ''}}\n`;
}
