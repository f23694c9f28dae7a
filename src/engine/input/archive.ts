// Opens zip and tar archives, and the files in them.
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { type Input, type InputSpec, type RandomAccess, sourceAt, watched } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { type ByteSource, iterableSource } from '../../base/io/source.js';
import { type Seekable, Spool, seekable } from '../../base/io/spool.js';
import { option } from '../../base/mention.js';
import { plural } from '../../base/text.js';
import { archiveKind, decompress } from '../../compression/compression.js';
import { readRange } from '../../compression/zip/directory.js';
import { ZipReader } from '../../compression/zip/reader.js';
import { formatOfPath } from '../registry.js';
import { chooseTables, listNames, noteLeftOut } from './table-files.js';

/** Documents that are zip archives, by a part that each has. Those that are no workbook get their error later. */
const DOCUMENTS: readonly (readonly [part: RegExp, extension: string])[] = [
  [/^\/?xl\/workbook\.bin$/i, '.xlsb'],
  [/^\/?xl\/workbook\d*\.xml$/i, '.xlsx'],
  [/^(?:word|ppt)\/(?:document|presentation)\.xml$/, '.docx'],
];
/** Parts that a plain archive may have too, so they count only where nothing in it is named as a table. */
const LIKELY_DOCUMENTS: typeof DOCUMENTS = [
  [/^\/?\[Content_Types\]\.xml$/i, '.xlsx'],
  [/^(?:mimetype|content\.xml)$/, '.ods'],
];

function documentOf(names: readonly string[]): string | undefined {
  if (names.includes('mimetype') && names.includes('content.xml')) return '.ods';
  const parts = names.some(formatOfPath) ? DOCUMENTS : [...DOCUMENTS, ...LIKELY_DOCUMENTS];
  return parts.find(([part]) => names.some((name) => part.test(name)))?.[1];
}

/** A file in an archive. */
interface Member {
  name: string;
  packedSize?: number;
  /** Its content, given the bytes of the archive. Closing the result calls `close`. */
  open(bytes: RandomAccess, events: Events, close: ByteSource['close']): ByteSource;
}

function zipMembers({ name: archive, file }: Input, bytes: RandomAccess, events: Events): Member[] {
  const { members } = new ZipReader(bytes, archive, events);
  return members
    .filter(({ name, isLink }) => !name.endsWith('/') && !isLink)
    .map((member) => ({
      name: member.name,
      packedSize: file && member.packedSize,
      open(from, heard, close) {
        // Spooling has told of the progress already.
        const zip = new ZipReader(from, archive, file ? heard : heard.with({ progress: undefined }), members);
        return iterableSource(zip.unpack(member), () => {
          zip.close();
          return close();
        });
      },
    }));
}

async function tarMembers({ name: archive, source }: Input, spool: Spool, events: Events): Promise<Member[]> {
  const members = await (await import('../../compression/tar.js')).unpackTar(source, archive, spool, events);
  return members.map(({ name, offset, size }) => ({
    name,
    open(from, heard, close) {
      const readAt: RandomAccess['readAt'] = (into, at) => from.readAt(into.subarray(0, size - at), offset + at);
      return watched({ ...sourceAt({ size, readAt }, 0), close }, heard.with({ progress: undefined }));
    },
  }));
}

/** Opening its file for each of so many members would take longer than reading them, so a small archive is read whole. */
const [MANY_MEMBERS, LARGEST_COPY] = [100, 16 * 1024 * 1024];

function copyOf(file: RandomAccess, size: number): RandomAccess {
  const bytes = readRange(file, 0, size);
  return { size, readAt: (into, position) => bytes.subarray(position).copy(into) };
}

/** Frees the spooled copy of an archive once no member of it can be opened any more. */
const spooledCopies = new FinalizationRegistry<Seekable>((copy) => copy.close());

/** An open archive. A tar has been spooled, and so has a zip from a pipe, whose list of members is at its end. */
export class Archive {
  /** The files in it, by their paths. */
  readonly files = new Map<string, Member>();
  /** The extension of the document that it is, if it is no plain archive. */
  readonly document?: string;

  private constructor(
    readonly kind: 'zip' | 'tar',
    private readonly input: Input,
    private readonly bytes: Seekable,
    members: readonly Member[],
  ) {
    this.document = kind === 'zip' ? documentOf(members.map(({ name }) => name)) : undefined;
    for (const member of members) {
      // Two members may have one name, and neither may go missing.
      let path = member.name;
      for (let copy = 2; this.files.has(path); copy++) path = member.name.replace(/(\.[^/]*)?$/, `~${copy}$1`);
      this.files.set(path, member);
    }
  }

  /** `input` is still the caller's to close if this fails. */
  static async open(input: Input, events: Events): Promise<Archive> {
    const spool = (await archiveKind(input.source)) === 'tar' ? new Spool(input.name) : undefined;
    const bytes = spool ?? (await seekable(input));
    try {
      if (!spool) return new Archive('zip', input, bytes, zipMembers(input, bytes, events));
      return new Archive('tar', { ...input, file: undefined }, spool, await tarMembers(input, spool, events));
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
    const { name } = this.input;
    const member = this.files.get(path) as Member;
    const packed = new Lookahead(member.open(this.bytes, events, () => this.close()));
    const source = new Lookahead((await decompress(packed, name))?.source ?? packed);
    return { name, source, contentName: path, compression: this.kind, size: member.packedSize };
  }

  /** Specs for some members, which outlive the archive. It is closed, and its file is opened again for each member. */
  async detach(paths: readonly string[]): Promise<InputSpec[]> {
    const { name, file } = this.input;
    const keepsCopy = paths.length >= MANY_MEMBERS && this.bytes.size <= LARGEST_COPY;
    let copy: WeakRef<RandomAccess> | undefined;
    const open = async (path: string, events: Events): Promise<ByteSource> => {
      const member = this.files.get(path) as Member;
      if (file?.path === undefined) return member.open(this.bytes, events, () => {});
      const copied = copy?.deref();
      if (copied) return member.open(copied, events, () => {});
      const again = await host().files.open({ path: file.path });
      if (again.file && keepsCopy) copy = new WeakRef(copyOf(again.file, this.bytes.size));
      if (again.file) return member.open(again.file, events, () => again.source.close());
      await again.source.close();
      throw new CsvjetError('io-error', 'the file was replaced while it was being read', { file: name });
    };
    if (!file) spooledCopies.register(this, this.bytes);
    await this.input.source.close();
    return paths.map((path) => ({
      name: `${name}/${path}`,
      member: path,
      archive: this.kind,
      size: this.files.get(path)?.packedSize,
      open: (events) => open(path, events),
    }));
  }

  close(): void | Promise<void> {
    this.bytes.close();
    return this.input.source.close();
  }
}

/** The path of an archive's only table. */
function onlyTable(paths: readonly string[], kind: string, file: string, events: Events): string {
  const choice = chooseTables(paths);
  const { tables, leftOut } = choice;
  if (tables.length === 1) {
    noteLeftOut(choice, file, events);
    return tables[0];
  }
  if (tables.length === 0) {
    const [found, hint] =
      leftOut.length === 0
        ? ['']
        : [`, only ${listNames(leftOut)}`, `${option('member')} names a file to read all the same`];
    throw new CsvjetError('source-error', `the ${kind} archive holds no table${found}`, { file, hint });
  }
  throw new CsvjetError('usage', `the ${kind} archive holds ${plural(tables.length, 'table')}: ${listNames(tables)}`, {
    file,
    hint: `${option('member', tables[0])} reads that one, and ${option('member', '*')} all of them as one table; sniff lists them`,
  });
}

/** An archive as an input: a workbook as it is, and otherwise its only table, which may be a workbook. */
export async function openArchiveInput(input: Input, events: Events, isMember = false): Promise<Input> {
  const archive = await Archive.open(input, events);
  try {
    const paths = [...archive.files.keys()];
    if (archive.document) return { ...archive.whole(), contentName: archive.document };
    // The reader of a workbook says what it lacks.
    const isNamedWorkbook = formatOfPath(input.name)?.traits.includes('workbook') && !/\.zip$/i.test(input.name);
    if (archive.kind === 'zip' && (isMember || (isNamedWorkbook && !paths.some(formatOfPath)))) return archive.whole();
    const member = await archive.asInput(onlyTable(paths, archive.kind, input.name, events), events);
    return (await archiveKind(member.source)) === 'zip' ? await openArchiveInput(member, events, true) : member;
  } catch (error) {
    await archive.close();
    throw error;
  }
}
