// Loads and saves the index file that lies beside a table.
import { ioError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import { buildIndex } from './build.js';
import type { IndexSubject } from './identity.js';
import { describeFile, describeReading, isSame } from './identity.js';
import { MAGIC, RowIndex } from './row-index.js';

const DEFECTS = {
  damaged: 'it is cut short or damaged',
  version: 'another version of csvjet wrote it',
};

/** The index in `stored` if it fits the file and options; otherwise the reason why not. */
export async function checkIndex(stored: Uint8Array, subject: IndexSubject): Promise<RowIndex | string> {
  const { crc32 } = await host().codecs();
  const index = RowIndex.open(stored, crc32);
  if (typeof index === 'string') return DEFECTS[index];
  const { source, reading } = index.facts;
  if (!isSame(source, describeFile(subject.file, crc32))) return 'it was built from another file, or an older one';
  return isSame(reading, describeReading(subject, crc32))
    ? index
    : 'it was built with another dialect or other options';
}

/**
 * What lies at a sidecar's path: the bytes of an index of ours, sound or not; a `foreign` file; or something `special`
 * that must not be written to, such as a folder, a pipe, or a link to anything but an index.
 */
function inspect(path: string): Buffer | 'nothing' | 'foreign' | 'special' {
  const { files } = host();
  const [isLink, status] = [files.isLink(path), files.status(path)];
  if (!isLink && !status) return 'nothing';
  if (status?.kind !== 'file') return 'special';
  const start = files.read(path, MAGIC.length);
  if (start.equals(MAGIC)) return files.read(path);
  if (isLink) return 'special';
  return start.equals(MAGIC.subarray(0, start.length)) ? start : 'foreign';
}

async function save(index: RowIndex, path: string): Promise<void> {
  const output = host().files.replace(path);
  try {
    await output.sink.write(index.bytes);
    await output.commit();
  } finally {
    output.abort();
  }
}

/** The index of a file: from its sidecar if that fits, else built, and saved there if it can be. */
export async function loadIndex(subject: IndexSubject): Promise<RowIndex> {
  const { file, events } = subject;
  const path = `${file.path}.idx`;
  let found: ReturnType<typeof inspect> | undefined;
  let problem: string | undefined;
  try {
    found = inspect(path);
  } catch (error) {
    problem = ioError('read', path, error).message;
  }
  let stale = found instanceof Buffer ? await checkIndex(found, subject) : undefined;
  if (stale instanceof RowIndex) return stale;

  const index = await buildIndex(subject);
  if (found === 'special') problem = 'something that is not an index has its name';
  if (!isSame(index.facts.source, describeFile(file, (await host().codecs()).crc32)))
    problem = 'the file changed while it was read';
  try {
    if (problem === undefined && found === 'foreign') {
      host().files.moveAside(path, `${path}.old`);
      stale = `the file of that name was not a csvjet index, and is now ${path}.old`;
    }
    if (problem === undefined) await save(index, path);
  } catch (error) {
    problem = ioError('write', path, error).message;
  }

  if (problem !== undefined) {
    const message = `the index serves this run only, and is not saved (${problem})`;
    events.tell({ code: 'index-not-saved', file: path, message, hint: `without ${option('index')}, none is built` });
  } else if (stale !== undefined) {
    const hint = `without ${option('index')}, it is left alone`;
    events.tell({ code: 'index-rebuilt', file: path, message: `rebuilt the index: ${stale}`, hint });
  }
  return index;
}
