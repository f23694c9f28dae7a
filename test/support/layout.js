import { expect, test } from 'vitest';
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

/** Makes a test of each case: its input, the table that it gives, its notices and its options. */
export function reads(cases) {
  test.each(Object.entries(cases))('%s', async (_, [content, table, told = [], options]) => {
    expect(await outline(content, options)).toEqual({ table, told });
  });
}

export const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');
