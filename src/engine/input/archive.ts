import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { type Input, type InputSpec, type RandomAccess, sourceAt } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { type ByteSource, iterableSource } from '../../base/io/source.js';
import { type Seekable, seekable } from '../../base/io/spool.js';
import { plural, shellWord } from '../../base/text.js';
import { decompress, isZipMagic, magicOf } from '../../compression/compression.js';
import { type ZipMember, ZipReader } from '../../compression/zip/reader.js';
import { formatOfPath } from '../registry.js';
import { chooseTables, listNames, noteLeftOut } from './table-files.js';

/** Documents that are zip archives, by a part that each has. Those that are no workbook get their error later. */
const DOCUMENTS: readonly (readonly [part: RegExp, extension: string])[] = [
  [/^\/?xl\/workbook\.bin$/i, '.xlsb'],
  [/^\/?xl\/workbook\d*\.xml$/i, '.xlsx'],
  [/^(?:word|ppt)\/(?:document|presentation)\.xml$/, '.docx'],
  [/^\/?\[Content_Types\]\.xml$/i, '.xlsx'],
  [/^(?:mimetype|content\.xml)$/, '.ods'],
];

/** Frees the spooled copy of an archive once no member of it can be opened any more. */
const spooledCopies = new FinalizationRegistry<Seekable>((copy) => copy.close());

/** An open zip archive. Its list of members is at its end, so one from a pipe has been spooled. */
export class Archive {
  /** The files in it, by their paths. */
  readonly files = new Map<string, ZipMember>();
  /** The extension of the document that it is, if it is no plain archive. */
  readonly document?: string;

  private constructor(
    private readonly input: Input,
    private readonly bytes: Seekable,
    private readonly members: readonly ZipMember[],
  ) {
    this.document = DOCUMENTS.find(([part]) => members.some(({ name }) => part.test(name)))?.[1];
    for (const member of members) {
      if (member.name.endsWith('/') || member.isLink) continue;
      // Two members may have one name, and neither may go missing.
      let path = member.name;
      for (let copy = 2; this.files.has(path); copy++) path = member.name.replace(/(\.[^/]*)?$/, `~${copy}$1`);
      this.files.set(path, member);
    }
  }

  /** `input` is still the caller's to close if this fails. */
  static async open(input: Input, events: Events): Promise<Archive> {
    const bytes = await seekable(input);
    try {
      return new Archive(input, bytes, new ZipReader(bytes, input.name, events).members);
    } catch (error) {
      bytes.close();
      throw error;
    }
  }

  /** The archive as an input again, with all its bytes unread. */
  whole(): Input {
    const { input, bytes } = this;
    if (input.file) return input;
    return { ...input, source: new Lookahead({ ...sourceAt(bytes, 0), close: () => this.close() }) };
  }

  /** A member as the input that the archive stands for. Closing it closes the archive. */
  async asInput(path: string, events: Events): Promise<Input> {
    const { name, file } = this.input;
    const packed = new Lookahead(this.unpack(this.bytes, path, events, () => this.close()));
    const source = new Lookahead((await decompress(packed, name))?.source ?? packed);
    return {
      name,
      source,
      contentName: path,
      compression: 'zip',
      size: file && this.files.get(path)?.packedSize,
    };
  }

  /** Specs for some members, which outlive the archive. It is closed, and its file is opened again for each member. */
  async detach(paths: readonly string[]): Promise<InputSpec[]> {
    const { name, file } = this.input;
    const open = async (path: string, events: Events): Promise<ByteSource> => {
      if (file?.path === undefined) return this.unpack(this.bytes, path, events, () => {});
      const again = await host().files.open({ path: file.path });
      if (again.file) return this.unpack(again.file, path, events, () => again.source.close());
      await again.source.close();
      throw new CsvjetError('io-error', 'the file was replaced while it was being read', { file: name });
    };
    if (!file) spooledCopies.register(this, this.bytes);
    await this.input.source.close();
    return paths.map((path) => ({
      name: `${name}/${path}`,
      member: path,
      size: file && this.files.get(path)?.packedSize,
      open: (events) => open(path, events),
    }));
  }

  close(): void | Promise<void> {
    this.bytes.close();
    return this.input.source.close();
  }

  private unpack(bytes: RandomAccess, path: string, events: Events, close: ByteSource['close']): ByteSource {
    const { name, file } = this.input;
    // Spooling has told of the progress already.
    const zip = new ZipReader(bytes, name, file ? events : events.with({ progress: undefined }), this.members);
    return iterableSource(zip.unpack(this.files.get(path) as ZipMember), () => {
      zip.close();
      return close();
    });
  }
}

/** The path of an archive's only table. */
export function onlyTable(paths: readonly string[], file: string, events: Events): string {
  const choice = chooseTables(paths);
  const { tables, leftOut } = choice;
  if (tables.length === 1) {
    noteLeftOut(choice, file, events);
    return tables[0];
  }
  if (tables.length === 0) {
    const [found, hint] =
      leftOut.length === 0 ? [''] : [`, only ${listNames(leftOut)}`, '--member names a file to read all the same'];
    throw new CsvjetError('source-error', `the zip archive holds no table${found}`, { file, hint });
  }
  throw new CsvjetError('usage', `the zip archive holds ${plural(tables.length, 'table')}: ${listNames(tables)}`, {
    file,
    hint: `--member ${shellWord(tables[0])} reads that one, and --member ${shellWord('*')} all of them as one table; sniff lists them`,
  });
}

/** A zip as an input: a workbook as it is, and otherwise its only table, which may be a workbook. */
export async function openZipInput(input: Input, events: Events, isMember = false): Promise<Input> {
  const archive = await Archive.open(input, events);
  try {
    const paths = [...archive.files.keys()];
    if (archive.document) return { ...archive.whole(), contentName: archive.document };
    // The reader of a workbook says what it lacks.
    const isNamedWorkbook = formatOfPath(input.name)?.traits.includes('workbook') && !/\.zip$/i.test(input.name);
    if (isMember || (isNamedWorkbook && !paths.some(formatOfPath))) return archive.whole();
    const member = await archive.asInput(onlyTable(paths, input.name, events), events);
    return isZipMagic(await magicOf(member.source)) ? await openZipInput(member, events, true) : member;
  } catch (error) {
    await archive.close();
    throw error;
  }
}
