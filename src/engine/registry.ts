import type { Format } from '../base/format.js';
import type { OutputFormat } from '../base/options.js';

const delimited = { reader: () => import('../formats/csv/read.js'), writer: () => import('../formats/csv/write.js') };
const json = { reader: () => import('../formats/json/read.js'), writer: () => import('../formats/json/write.js') };

/** Every format. Its code loads only when it is used. */
export const FORMATS: readonly Format[] = [
  { name: 'csv', extensions: ['.csv'], ...delimited },
  { name: 'tsv', extensions: ['.tsv', '.tab'], ...delimited },
  { name: 'json', extensions: ['.json'], ...json },
  { name: 'jsonl', extensions: ['.jsonl', '.ndjson'], ...json },
  { name: 'table', extensions: [], writer: () => import('../formats/table/write.js') },
  {
    name: 'markdown',
    extensions: ['.md', '.markdown'],
    reader: () => import('../formats/markdown/read.js'),
    writer: () => import('../formats/markdown/write.js'),
  },
  {
    name: 'html',
    extensions: ['.html', '.htm', '.xhtml'],
    reader: () => import('../formats/html/read.js'),
    writer: () => import('../formats/html/write.js'),
  },
  {
    name: 'xlsx',
    extensions: ['.xlsx', '.xlsm'],
    binary: true,
    reader: () => import('../formats/xlsx/read.js'),
    writer: () => import('../formats/xlsx/write.js'),
  },
  {
    name: 'parquet',
    extensions: ['.parquet', '.pq'],
    binary: true,
    reader: () => import('../formats/parquet/read.js'),
    writer: () => import('../formats/parquet/write.js'),
  },
];

export function formatNamed(name: OutputFormat): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

/** The format that a file's name stands for, in any letter case and behind `.gz` or `.zst`. */
export function formatOfPath(path: string): Format | undefined {
  const name = path.toLowerCase().replace(/\.(gz|zst|zstd)$/, '');
  return FORMATS.find((format) => format.extensions.some((extension) => name.endsWith(extension)));
}
