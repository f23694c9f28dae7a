import { flagsReport } from '../sniff/reports/flags.js';
import { jsonReport } from '../sniff/reports/json.js';
import { textReport } from '../sniff/reports/text.js';
import type { SniffResult } from '../sniff/result.js';

const NO_COLOUR = { bold: String, dim: String, yellow: String, cyan: String };

export const SNIFF_REPORTS: Record<'text' | 'json' | 'flags', (result: SniffResult) => string[]> = {
  text: (result) => [textReport(result, NO_COLOUR)],
  json: (result) => [jsonReport(result)],
  flags: (result) => [flagsReport(result, false)],
};
