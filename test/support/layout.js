import { readTable } from './tables.js';

/** Reads delimited text to `{ table, told, error }`: rows as `a|b`, and notices as `code:line`. */
export async function outline(content, options = {}, setting = {}) {
  const { header = [], rows, notices, error } = await readTable(content, { from: 'csv', ...options }, setting);
  return {
    table: [header, ...rows].map((row) => row.join('|')),
    told: notices.map(({ code, line }) => `${code}:${line}`),
    error: error?.code,
  };
}
