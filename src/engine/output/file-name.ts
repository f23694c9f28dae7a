// What an output's name asks for: a compression, or a format that is not written.
import { usageError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { formatNamed, formatOfPath, outputFormatOfPath } from '../registry.js';

export type Packing = 'gzip' | 'zstd' | 'zip';

const PACKINGS: Record<string, Packing> = { gz: 'gzip', zst: 'zstd', zstd: 'zstd', zip: 'zip' };
const PACKED = /\.(gz|zst|zstd|zip)$/i;

/** Extensions that promise what csvjet does not write, with what to write instead. */
const FOREIGN: readonly (readonly [extensions: string, advice: string])[] = [
  ['xls xlsb xlt xltx ods fods numbers', 'end the name in .xlsx, which every spreadsheet program opens'],
  ['gzip bz2 bzip2 xz lzma lz lz4 lzo br sz snappy z 7z rar tar tgz tbz2 txz', 'end the name in .gz, .zst or .zip'],
  ['db db3 sqlite sqlite3 duckdb ddb mdb accdb dbf gpkg', 'write a .sql file, and load that into the database'],
  ['arrow arrows feather ipc avro orc h5 hdf5 nc pkl pickle npy npz mat', 'end the name in .parquet'],
  ['rds rda rdata sav dta sas7bdat xpt', 'end the name in .csv or .parquet'],
  ['yaml yml toml xml geojson msgpack bson cbor', 'end the name in .json'],
  ['pdf doc docx odt rtf pptx tex png jpg jpeg gif svg', 'end the name in .html or .md'],
];

const TEXT_EXTENSION = /^(?:ya?ml|toml|xml|geojson|tex)$/;

/** The compression that a file's name asks for. */
export function packingOfPath(path: string): Packing | undefined {
  return PACKINGS[PACKED.exec(path)?.[1].toLowerCase() ?? ''];
}

/** Refuses a name that promises a format which is not written, unless `to` says what to write all the same. */
export function checkOutputName(path: string, { to }: Pick<Options, 'to'>): void {
  const [, extension] = /\.(\w+)$/.exec(path.replace(PACKED, '')) ?? [];
  if (to !== undefined || extension === undefined) return;
  const [, advice] = FOREIGN.find(([extensions]) => extensions.split(' ').includes(extension.toLowerCase())) ?? [];
  if (advice === undefined) return;
  throw usageError(
    `the name ${path} promises a format that csvjet does not write (.${extension})`,
    `${advice}; ${option('to')} names a format to write under any name`,
  );
}

/** Refuses a name that promises binary data, for an output that is no table and is always text, such as a report. */
export function checkTextName(flag: string, path: string, { mayBePacked = false } = {}): void {
  const name = mayBePacked ? path.replace(PACKED, '') : path;
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  const isForeign = !TEXT_EXTENSION.test(extension) && FOREIGN.some(([list]) => list.split(' ').includes(extension));
  if (!isForeign && !PACKED.test(name) && (formatOfPath(name)?.traits.includes('text') ?? true)) return;
  throw usageError(
    `${flag} gets plain text here, but the name ${path} promises another format`,
    'give it another name',
  );
}

/** `a.csv.zip` holds `a.csv`, and so does `a.zip`. */
function memberName(path: string, { to = 'csv' }: Options): string {
  const name = host().files.paths.basename(path).replace(PACKED, '') || 'table';
  return outputFormatOfPath(name) || /\.txt$/i.test(name) ? name : name + (formatNamed(to).extensions[0] ?? '.txt');
}

/** A sink that compresses what goes to the file at `path`. */
export async function packedSink(
  sink: Sink,
  packing: Packing | undefined,
  path: string,
  options: Options,
): Promise<Sink> {
  if (packing === undefined) return sink;
  if (packing === 'gzip') return (await host().codecs()).gzipSink(sink);
  if (packing === 'zstd') return (await import('../../compression/zstd/pack.js')).zstdSink(sink);
  const zip = new (await import('../../compression/zip/writer.js')).ZipWriter(sink);
  const member = await zip.open(memberName(path, options));
  return {
    write: member.write,
    async end() {
      await member.end();
      await zip.finish();
      await sink.end();
    },
  };
}
