// Lists the tables in a folder or an archive, and tells of the files that are left out.
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { type Input, type InputSpec, inputName } from '../../base/io/input.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { nearest, quoted } from '../../base/text.js';
import { archiveKind } from '../../compression/compression.js';
import { Archive } from './archive.js';
import { listFiles, withoutRepeats } from './folder.js';
import { openStream } from './open-input.js';
import { withPartitions } from './partitions.js';
import { chooseTables, listNames, matchMembers, noteLeftOut, visibleFiles } from './table-files.js';

/** The tables among `paths`, or the files that `--member` names. There is at least one. */
async function pick(paths: readonly string[], file: string, { member }: Options, events: Events): Promise<string[]> {
  const choice = member === undefined ? chooseTables(paths) : await matchMembers(paths, member);
  if (choice.tables.length > 0) {
    noteLeftOut(choice, file, events);
    return choice.tables;
  }
  const visible = visibleFiles(paths);
  const holds = visible.length === 0 ? 'it is empty' : `it holds ${listNames(visible)}`;
  if (member === undefined) {
    const hint = visible.length === 0 ? undefined : `${option('member')} names the files to read all the same`;
    throw new CsvjetError('usage', `there is no table here: ${holds}`, { file, hint });
  }
  const near = nearest(member, visible);
  const hint = near === undefined ? undefined : `did you mean ${option('member', near)}?`;
  throw new CsvjetError('usage', `no file matches ${option('member')} ${quoted(member)}: ${holds}`, { file, hint });
}

export async function folderTables(folder: string, options: Options, events: Events): Promise<InputSpec[]> {
  const paths = withoutRepeats(folder, await pick(listFiles(folder), folder, options, events), events);
  const specs = paths.map((path) => ({ path: host().files.paths.join(folder, path), member: path }));
  return withPartitions(specs);
}

/** A spec for an input that has been opened to look at it. What can be opened again is closed meanwhile. */
async function handOn(spec: InputSpec, input: Input): Promise<InputSpec> {
  if ('open' in spec || ('path' in spec && host().files.status(spec.path)?.kind === 'file')) {
    await input.source.close();
    return spec;
  }
  return { name: input.name, opened: input, constants: spec.constants };
}

/** The tables of an archive, or the ones that `--member` names. For any other input, a spec to use in its place. */
export async function archiveTables(
  spec: InputSpec,
  options: Options,
  events: Events,
): Promise<InputSpec[] | InputSpec> {
  const input = await openStream(spec, 'path' in spec ? events.with({ progress: undefined }) : events);
  let archive: Archive | undefined;
  try {
    if (!(await archiveKind(input.source))) return await handOn(spec, input);
    archive = await Archive.open(input, events);
    if (archive.document) return await handOn(spec, archive.whole());
    const paths = await pick([...archive.files.keys()], inputName(spec), options, events);
    return withPartitions(await archive.detach(paths));
  } catch (error) {
    await (archive ?? input.source).close();
    throw error;
  }
}
