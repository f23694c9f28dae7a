// What the command `sniff` needs of the library.
export { eachTable, isFolder } from '../engine/input/expand.js';
export { checkOptions } from '../engine/options/check.js';
export { flagsReport } from '../sniff/reports/flags.js';
export { jsonReport, schemaReport } from '../sniff/reports/json.js';
export { type SniffResult, sniffInput } from '../sniff/sniff.js';

export const loadTextReport = (): Promise<typeof import('../sniff/reports/text.js')> =>
  import('../sniff/reports/text.js');
export const loadSchemaDraft = (): Promise<typeof import('../sniff/draft/schema.js')> =>
  import('../sniff/draft/schema.js');
export const loadConfigDraft = (): Promise<typeof import('./validate-config.js')> => import('./validate-config.js');
export const loadSqlReport = (): Promise<typeof import('../sniff/reports/sql.js')> => import('../sniff/reports/sql.js');
