import type { OutputFormat } from '../options.js';
import type { Format } from './format.js';

const delimited = { reader: () => import('./csv/read.js'), writer: () => import('./csv/write.js') };
const json = { reader: () => import('./json/read.js'), writer: () => import('./json/write.js') };

/** Every format. Its code loads only when it is used. */
export const FORMATS: readonly Format[] = [
  { name: 'csv', extensions: ['.csv'], ...delimited },
  { name: 'tsv', extensions: ['.tsv', '.tab'], ...delimited },
  { name: 'json', extensions: ['.json'], ...json },
  { name: 'jsonl', extensions: ['.jsonl', '.ndjson'], ...json },
  { name: 'table', extensions: [], writer: () => import('./table/write.js') },
  {
    name: 'markdown',
    extensions: ['.md', '.markdown'],
    reader: () => import('./markdown/read.js'),
    writer: () => import('./markdown/write.js'),
  },
  {
    name: 'html',
    extensions: ['.html', '.htm', '.xhtml'],
    reader: () => import('./html/read.js'),
    writer: () => import('./html/write.js'),
  },
  {
    name: 'xlsx',
    extensions: ['.xlsx', '.xlsm'],
    binary: true,
    reader: () => import('./xlsx/read.js'),
    writer: () => import('./xlsx/write.js'),
  },
  {
    name: 'parquet',
    extensions: ['.parquet', '.pq'],
    binary: true,
    reader: () => import('./parquet/read.js'),
    writer: () => import('./parquet/write.js'),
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
