import type { Events } from '../../base/events.js';
import { quoted, shellWord } from '../../base/text.js';
import { formatOfPath } from '../registry.js';

// Which files of a folder or an archive are its tables. Paths are relative to it, with `/` between their parts.

/** What systems and tools leave beside the data. */
const LITTER = /(?:^|\/)(?:\.(?!\.?\/)|__MACOSX\/|~\$|(?:_[^/.]*|Thumbs\.db|desktop\.ini)$)|\.(?:idx|crc)$|~$/i;
/** Files about the data. */
const COMPANION =
  /(?:^|\/)(?:(?:readme|licen[cs]e|copying|changelog)(?:\.(?:txt|md|html|rst))?|(?:datapackage|csvjet|package|manifest|(?:[^/]*[._-])?(?:schema|metadata))\.(?:json|ya?ml))$/i;
/** Folders in which other programs keep their own files, such as Spark's `_temporary`. */
const PRIVATE_FOLDER = /(?:^|\/)(?:_[^/=]*|node_modules)\//;
const MAYBE_TABLE = /(?:\.(?:txt|dat|psv|dsv|ssv|data|log|prn|zip)|(?:^|\/)[^/.]+)(?:\.(?:gz|zstd?|bz2|xz))?$/i;

export const isLitter = (path: string): boolean => LITTER.test(path);

/** 0 for a name that says table, 1 for one that may hold a table, 2 for the rest. */
function rank(path: string): number {
  if (PRIVATE_FOLDER.test(path)) return 2;
  const traits = formatOfPath(path)?.traits;
  if (traits) return traits.includes('aligns-numbers') ? 1 : 0;
  return MAYBE_TABLE.test(path) ? 1 : 2;
}

export interface Choice {
  /** In name order. */
  tables: string[];
  /** Files that a user might have expected among them. */
  leftOut: string[];
}

/** The files with the likeliest names for a table. A file that is alone counts, whatever its name. */
export function chooseTables(paths: readonly string[]): Choice {
  const visible = paths.filter((path) => !isLitter(path)).sort();
  const files = visible.length === 1 ? visible : visible.filter((path) => !COMPANION.test(path));
  if (files.length === 1) return { tables: files, leftOut: [] };
  const best = files.some((path) => rank(path) === 0) ? 0 : 1;
  return { tables: files.filter((path) => rank(path) === best), leftOut: files.filter((path) => rank(path) !== best) };
}

/** The files that `--member` names: a path as it stands, or else a glob. Without a `/`, it is for the last part alone. */
export async function matchMembers(paths: readonly string[], member: string): Promise<string[]> {
  if (paths.includes(member)) return [member];
  const visible = paths.filter((path) => !isLitter(path)).sort();
  const subject = (path: string): string => (member.includes('/') ? path : path.slice(path.lastIndexOf('/') + 1));
  const named = visible.filter((path) => subject(path) === member);
  if (named.length > 0 || member === '') return named;
  const isMatch = (await import('picomatch/posix.js')).default(member);
  const matched = visible.filter((path) => isMatch(subject(path)));
  return member.endsWith('*') ? chooseTables(matched).tables : matched;
}

/** Up to five names, for a message. */
export function listNames(paths: readonly string[]): string {
  return paths.slice(0, 5).map(quoted).join(', ') + (paths.length > 5 ? ` and ${paths.length - 5} more` : '');
}

export function noteLeftOut({ leftOut }: Choice, file: string, events: Events): void {
  if (leftOut.length === 0) return;
  const message = `left out ${listNames(leftOut)}: not named as a table is`;
  const hint = `--member ${shellWord(leftOut[0])} reads that one`;
  events.tell({ code: 'left-out-file', file, message, hint });
}
