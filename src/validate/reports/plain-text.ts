import { Chalk } from 'chalk';
import { widthOf } from '../../formats/common/text-width.js';
import type { ValidationReport } from '../report.js';
import { textReport } from './text.js';

/** The text report without colour or tables. The command line sets the report itself, to suit its terminal. */
export const plainTextReport = (report: ValidationReport): Iterable<string> =>
  textReport(report, { paint: new Chalk({ level: 0 }), widthOf });
