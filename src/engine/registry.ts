// The list of formats, with their traits and the way to load their code.
import type { Format, Trait } from '../base/format.js';
import type { InputFormat, OutputFormat } from '../base/options.js';

const DELIMITED = {
  traits: ['text', 'untyped', 'delimited', 'tables', 'appendable'],
  reader: () => import('../formats/csv/read.js'),
  decoder: () => import('../formats/csv/decoding.js'),
  writer: () => import('../formats/csv/write.js'),
} as const;
const JSON_CODE = { reader: () => import('../formats/json/read.js'), writer: () => import('../formats/json/write.js') };
const MARKUP: readonly Trait[] = ['text', 'untyped', 'tables', 'aligns-numbers'];

/** Every format. Its code loads only when it is used. */
export const FORMATS: readonly Format[] = [
  { name: 'csv', extensions: ['.csv'], ...DELIMITED },
  { name: 'tsv', extensions: ['.tsv', '.tab'], ...DELIMITED },
  { name: 'json', extensions: ['.json'], traits: ['text', 'json', 'keyed'], ...JSON_CODE },
  {
    name: 'jsonl',
    extensions: ['.jsonl', '.ndjson'],
    traits: ['text', 'json', 'keyed', 'appendable'],
    ...JSON_CODE,
    decoder: () => import('../formats/json/decoding.js'),
  },
  {
    name: 'html',
    extensions: ['.html', '.htm', '.xhtml'],
    traits: MARKUP,
    reader: () => import('../formats/html/read.js'),
    writer: () => import('../formats/html/write.js'),
  },
  {
    name: 'markdown',
    extensions: ['.md', '.markdown'],
    traits: MARKUP,
    reader: () => import('../formats/markdown/read.js'),
    writer: () => import('../formats/markdown/write.js'),
  },
  {
    name: 'xlsx',
    extensions: ['.xlsx', '.xlsm'],
    traits: ['workbook'],
    reader: () => import('../formats/xlsx/read.js'),
    writer: () => import('../formats/xlsx/write.js'),
  },
  {
    name: 'xls',
    extensions: ['.xls'],
    traits: ['workbook', 'code-page'],
    reader: () => import('../formats/xls/read.js'),
  },
  { name: 'xlsb', extensions: ['.xlsb'], traits: ['workbook'], reader: () => import('../formats/xlsb/read.js') },
  { name: 'ods', extensions: ['.ods', '.fods'], traits: ['workbook'], reader: () => import('../formats/ods/read.js') },
  {
    name: 'parquet',
    extensions: ['.parquet', '.pq'],
    traits: ['columnar', 'keyed'],
    reader: () => import('../formats/parquet/read.js'),
    writer: () => import('../formats/parquet/write.js'),
  },
  {
    name: 'pgcopy',
    extensions: [],
    traits: ['text', 'untyped', 'dump'],
    reader: () => import('../formats/pgcopy/read.js'),
    writer: () => import('../formats/pgcopy/write.js'),
  },
  { name: 'sql', extensions: ['.sql'], traits: ['text', 'sql'], writer: () => import('../formats/sql/write.js') },
  {
    name: 'fixed',
    extensions: [],
    traits: ['text', 'untyped', 'aligned'],
    reader: () => import('../formats/fixed/read.js'),
  },
  {
    name: 'vertical',
    extensions: [],
    traits: ['text', 'untyped', 'screen'],
    writer: () => import('../formats/vertical/write.js'),
  },
  {
    name: 'table',
    extensions: [],
    traits: ['text', 'untyped', 'screen', 'aligns-numbers', 'tables'],
    reader: () => import('../formats/boxed/read.js'),
    writer: () => import('../formats/table/write.js'),
  },
];

export const INPUT_FORMATS = FORMATS.flatMap(({ name, reader }) => (reader ? [name as InputFormat] : []));
export const OUTPUT_FORMATS = FORMATS.flatMap(({ name, writer }) => (writer ? [name as OutputFormat] : []));

export function formatNamed(name: Format['name']): Format {
  return FORMATS.find((format) => format.name === name) as Format;
}

export function hasTrait(name: Format['name'], trait: Trait): boolean {
  return formatNamed(name).traits.includes(trait);
}

/** The format that a file's name stands for, in any letter case and behind the extension of a compression. */
function byExtension(path: string): Format | undefined {
  const name = path.toLowerCase().replace(/\.(gz|zst|zstd|bz2|xz|zip)$/, '');
  return FORMATS.find((format) => format.extensions.some((extension) => name.endsWith(extension)));
}

/** The format that an input's name stands for. One that is only written, such as SQL, says nothing of an input. */
export function formatOfPath(path: string): Format | undefined {
  const format = byExtension(path);
  return format?.reader && format;
}

export function outputFormatOfPath(path: string): OutputFormat | undefined {
  return byExtension(path)?.name as OutputFormat | undefined;
}
