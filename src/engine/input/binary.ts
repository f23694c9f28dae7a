// Recognizes binary formats by their first bytes.
import { isUtf8 } from 'node:buffer';
import { CsvjetError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { InputFormat, InputOptions } from '../../base/options.js';
import { wholeCharactersEnd } from '../../encoding/utf8.js';
import { hasTrait } from '../registry.js';

const UNPACK = 'unpack it first; zip, gzip, zstd, bzip2 and xz are read as they are';

/** Files that are not tables: how they start, what they are, and what to do. No pattern matches a likely header. */
const SIGNATURES: readonly (readonly [RegExp, string, string?])[] = [
  [/^\x89PNG\r\n/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a.{0,6}[\0-\x08]/s, 'a GIF image'],
  [/^(?:II\*\0|MM\0\*)/, 'a TIFF image'],
  [/^BM.{4}\0\0\0\0/s, 'a BMP image'],
  [/^RIFF.{4}WEBP/s, 'a WebP image'],
  [/^\0\0\0.ftyp/s, 'an image or a video'],
  [/^%PDF-\d\.\d *[\r\n]/, 'a PDF document', 'extract its table with a PDF tool first'],
  [/^PK\x03\x04.{26}mimetypeapplication\/vnd\.oasis/s, 'an OpenDocument file that is no spreadsheet'],
  [/^PK\x03\x04.*?(?:word\/document|ppt\/presentation|ppt\/slides)/s, 'a Word or PowerPoint document'],
  [/^PK(?:\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive that is no workbook', 'unpack it first'],
  [/^(?:7z\xbc\xaf|Rar!\x1a|\x04"M\x18)/, 'an archive', UNPACK],
  [/^(?:\x1f\x8b|\(\xb5\/\xfd|BZh\d1AY&SY|\xfd7zXZ\0)/, 'compressed twice', 'unpack it once first'],
  [/^.{256}\0ustar/s, 'a tar archive', 'unpack it and give the folder, or pipe one file from tar -xOf'],
  [/^SQLite format 3\0/, 'an SQLite database', 'export a table as CSV'],
  [/^ARROW1\0/, 'an Arrow file', 'save it as Parquet'],
];

/** A compound file, whose reader tells the kinds apart, or the bare records of Excel 2 to 4. */
const OLD_WORKBOOK =
  /^\xd0\xcf\x11\xe0|^\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..[\x05\x10]\0|^\x09\x04\x06\0..\0\x01/s;
const WORKBOOK = /^PK\x03\x04.{26}(?:\[Content_Types\]\.xml|_rels\/|docProps\/|customXml\/|xl\/)/s;

/** Text may hold a stray NUL, or have a control character or two as its separators. Binary data has all sorts. */
function looksBinary(head: string, isValidUtf8: boolean): boolean {
  const controls = head.match(/[\0-\x08\x0e-\x1a]/g) ?? [];
  const [share, sorts] = [controls.length / head.length, new Set(controls).size];
  if (!isValidUtf8 && sorts >= 3 && share > 0.04) return true;
  return share > 0.3 && head.includes('\0\0\0') && (sorts >= 3 || !/[\r\n]/.test(head));
}

/** The binary format that `bytes` start, or undefined for text. Binary data that is no table is an error. */
export function binaryFormat(
  { bytes, isWide }: { bytes: Buffer; isWide: boolean },
  file: string,
  named: InputFormat | undefined,
  { strict, encoding, delimiter }: InputOptions,
): InputFormat | undefined {
  const isValidUtf8 = isUtf8(bytes.subarray(0, wholeCharactersEnd(bytes, 0, bytes.length)));
  if (strict && (isValidUtf8 || encoding !== undefined)) return undefined;
  const head = bytes.toString('latin1');
  if (/^PAR[1E][\0-\x08\x0e-\x1a]/.test(head)) return 'parquet';
  if (OLD_WORKBOOK.test(head)) return 'xls';
  if (/^PK\x03\x04.{26}mimetypeapplication\/vnd\.oasis\.opendocument\.spreadsheet/s.test(head)) return 'ods';
  const [, what, hint] = SIGNATURES.find(([pattern]) => pattern.test(head)) ?? [];
  if (what?.startsWith('a zip')) {
    if (/\/workbook\.bin/.test(head)) return 'xlsb';
    if (named && hasTrait(named, 'workbook') && named !== 'xls') return named;
    if (WORKBOOK.test(head)) return 'xlsx';
  }
  if (what) throw new CsvjetError('source-error', `this is ${what}: binary data, not a table`, { file, hint });
  if (isWide || encoding !== undefined || delimiter !== undefined || !looksBinary(head, isValidUtf8)) return undefined;
  if (named === 'xlsx' || named === 'parquet') return named;
  throw new CsvjetError('source-error', 'this is binary data, not text', {
    file,
    hint: `if it is text after all, give ${option('encoding')} or ${option('from')}`,
  });
}
