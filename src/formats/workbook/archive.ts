import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { RandomAccess } from '../../base/io/input.js';
import { option } from '../../base/mention.js';
import type { InputFormat, Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { type ZipMember, ZipReader } from '../../compression/zip/reader.js';
import { CompoundFile, isCompoundFile } from './compound-file.js';
import { damaged, encrypted, overLimit } from './errors.js';
import { MAX_DESCRIPTION_SIZE, MIB } from './limits.js';

/** A part that only one format has. */
const TELLING_PARTS = { xlsx: 'xl/workbook.xml', xlsb: 'xl/workbook.bin', ods: 'content.xml' };
type ZippedFormat = keyof typeof TELLING_PARTS;

/** Part names ignore letter case, and some programs write them with backslashes or a leading slash. */
function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

function wrongFormat(file: string, wanted: ZippedFormat, found: string, hint: string): CsvjetError {
  return new CsvjetError('source-error', `this is not an ${wanted} workbook: ${found}`, { file, hint });
}

/** The zip archive of a workbook, whose parts can be streamed in any order and several at once. */
export class Archive {
  private readonly zip: ZipReader;
  private readonly members: ReadonlyMap<string, ZipMember>;

  constructor(
    readonly file: string,
    bytes: RandomAccess,
    private readonly format: ZippedFormat,
    readonly options: Options,
    events: Events,
  ) {
    if (isCompoundFile(bytes)) {
      if (new CompoundFile(file, bytes).has('EncryptedPackage')) throw encrypted(file);
      throw wrongFormat(file, format, 'it may be an old .xls', `${option('from', 'xls')} reads that`);
    }
    const start = Buffer.alloc(2);
    bytes.readAt(start, 0);
    if (start.toString('latin1') !== 'PK') {
      throw wrongFormat(file, format, 'it is no zip archive', `${option('from')} names another format`);
    }
    this.zip = new ZipReader(bytes, file, events);
    this.members = new Map(this.zip.members.map((member) => [partKey(member.name), member]));
  }

  has(part: string): boolean {
    return this.members.has(partKey(part));
  }

  /** A part's size once unpacked. `unpack` holds it to that. */
  sizeOf(part: string): number {
    return this.member(part).size;
  }

  /** Refuses a part that describes the workbook, and is too large to hold what it says in memory. */
  checkDescriptionSize(part: string): void {
    if (this.sizeOf(part) <= MAX_DESCRIPTION_SIZE) return;
    throw overLimit(this.file, `${quoted(part)} unpacks to more than ${MAX_DESCRIPTION_SIZE / MIB} MiB`);
  }

  /** A part's bytes. Its checksum is checked after the last of them. */
  unpack(part: string): AsyncGenerator<Buffer> {
    return this.zip.unpack(this.member(part));
  }

  /** The error for an archive that lacks what its format needs. */
  notAWorkbook(): CsvjetError {
    const { file, format } = this;
    const [other] = Object.entries(TELLING_PARTS).find(([name, part]) => name !== format && this.has(part)) ?? [];
    if (other)
      return wrongFormat(file, format, `it looks like ${other}`, `${option('from', other as InputFormat)} reads that`);
    return wrongFormat(file, format, 'it is a zip archive of something else', 'if it holds a table, unpack that first');
  }

  /** Stops all reading, so that the owner of the bytes can close them. */
  close(): void {
    this.zip.close();
  }

  private member(part: string): ZipMember {
    const member = this.members.get(partKey(part));
    if (!member) throw damaged(this.file, `its part ${quoted(part)} is missing`);
    return member;
  }
}
