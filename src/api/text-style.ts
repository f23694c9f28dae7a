// What the command line needs to set its reports.
export type { TextStyle } from '../reports/text-style.js';

export const loadSmallTables = () => import('../reports/small-table.js');
