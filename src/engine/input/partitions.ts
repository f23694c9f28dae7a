// Turns folders named `key=value`, as data lakes have them, into columns.
import type { Events } from '../../base/events.js';
import type { InputSpec } from '../../base/io/input.js';
import { optionTaking } from '../../base/mention.js';
import { quoted, shellWord } from '../../base/text.js';
import type { InputShape } from '../plan/union.js';

// Hive, Spark and DuckDB keep a column's value in a folder's name, as in `year=2024/part-0.parquet`.

const PARTITION = /^([^=]+)=(.*)$/s;
export const HIVE_NULL = '__HIVE_DEFAULT_PARTITION__';

function decode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The keys and values among the folders of a path. */
export function partitionsOf(path: string): Map<string, string | null> {
  const pairs = path
    .split('/')
    .slice(0, -1)
    .flatMap((folder) => {
      const [, key, value] = PARTITION.exec(folder) ?? [];
      return key === undefined ? [] : [[decode(key), value === HIVE_NULL ? null : decode(value)] as const];
    });
  return new Map(pairs);
}

/** Gives each spec the partitions of its path in a folder or an archive. All get the same keys, in one order. */
export function withPartitions(specs: readonly InputSpec[]): InputSpec[] {
  const partitions = specs.map(({ member = '' }) => partitionsOf(member));
  const keys = [...new Set(partitions.flatMap((partition) => [...partition.keys()]))];
  if (keys.length === 0) return [...specs];
  return specs.map((spec, at) => ({ ...spec, constants: keys.map((key) => [key, partitions[at].get(key) ?? null]) }));
}

/** Tells of partitions in a path that was given, which do not become columns. Returns whether there were any. */
export function noteUnusedPartitions(file: string, path: string, events: Events): boolean {
  const [key, value] = [...partitionsOf(path)][0] ?? [];
  if (key === undefined) return false;
  const folders = path.split('/');
  const above =
    folders
      .slice(
        0,
        folders.findIndex((folder) => PARTITION.test(folder)),
      )
      .join('/') || '.';
  events.tell({
    code: 'partition-in-path',
    file,
    message: `the path gives ${quoted(key)} the value ${quoted(value ?? '')}, which is not added as a column`,
    hint: `give the folder ${shellWord(above)} to read all its tables with such columns`,
  });
  return true;
}

/** Tells of the first partition that its file has a column for, and so is passed over. */
export function noteShadowedPartition(shapes: readonly InputShape[], events: Events): void {
  for (const { file, header, constants = [] } of shapes) {
    const [key, value] = constants.find(([name, text]) => text && header.includes(name)) ?? [];
    if (key === undefined) continue;
    const message = `the path gives ${quoted(key)} the value ${quoted(value ?? '')}, but the file's own column of that name is read`;
    events.tell({
      code: 'partition-in-path',
      file,
      message,
      hint: `${optionTaking('sourceColumn', 'NAME')} adds the path`,
    });
    return;
  }
}
