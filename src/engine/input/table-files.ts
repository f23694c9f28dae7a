// Decides by their names which files of a folder or an archive are tables.
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import { quoted } from '../../base/text.js';
import { formatOfPath } from '../registry.js';
import { inNaturalOrder } from './glob.js';

// Which files of a folder or an archive are its tables. Paths are relative to it, with `/` between their parts.

/** What systems and tools leave beside the data. */
const LITTER = /(?:^|\/)(?:\.(?!\.?\/)|__MACOSX\/|~\$|(?:_[^/.]*|Thumbs\.db|desktop\.ini)$)|\.(?:idx|crc)$|~$/i;
/** Files about the data. */
const COMPANION =
  /(?:^|\/)(?:(?:readme|licen[cs]e|copying)(?:\.(?:txt|md|html|rst))?|(?:datapackage|csvjet|[^/]*\.csv-metadata)\.(?:json|ya?ml))$/i;
/** Names that mostly belong to such files, and sometimes to a table. */
const LIKELY_COMPANION =
  /(?:^|\/)(?:changelog(?:\.(?:txt|md|html|rst))?|(?:package|(?:[^/]*[._-])?schema)\.(?:json|ya?ml))$/i;
/** Names that are as often a table's. */
const MAYBE_COMPANION = /(?:^|\/)(?:manifest|(?:[^/]*[._-])?metadata)\.(?:json|ya?ml)$/i;
/** Folders in which other programs keep their own files, such as Spark's `_temporary`. */
const PRIVATE_FOLDER = /(?:^|\/)(?:_[^/=]*|node_modules)\//;
const MAYBE_TABLE = /(?:\.(?:txt|dat|psv|dsv|ssv|data|log|prn|zip|tar|tgz)|(?:^|\/)[^/.]+)(?:\.(?:gz|zstd?|bz2|xz))?$/i;

export const isLitter = (path: string): boolean => LITTER.test(path);
export const visibleFiles = (paths: readonly string[]): string[] =>
  inNaturalOrder(paths.filter((path) => !isLitter(path)));

const extensionOf = (path: string): string => /\.[^./]*$/.exec(path)?.[0].toLowerCase() ?? '';

/** 0 for a name that says table, 1 for one that may hold a table, 2 for the rest. */
function rank(path: string): number {
  if (PRIVATE_FOLDER.test(path)) return 2;
  const format = formatOfPath(path);
  if (format?.reader) return format.traits.includes('aligns-numbers') ? 1 : 0;
  return MAYBE_TABLE.test(path) ? 1 : 2;
}

export interface Choice {
  /** In natural order. */
  tables: string[];
  /** Files that a user might have expected among them. */
  leftOut: string[];
}

/** The files with the likeliest names for a table. A file that is alone counts, whatever its name. */
export function chooseTables(paths: readonly string[]): Choice {
  const visible = visibleFiles(paths);
  const isData = (path: string): boolean =>
    ![COMPANION, LIKELY_COMPANION, MAYBE_COMPANION].some((name) => name.test(path));
  const files = visible.length === 1 ? visible : visible.filter(isData);
  const best = files.some((path) => rank(path) === 0) ? 0 : 1;
  const tables = files.length === 1 ? files : files.filter((path) => rank(path) === best);
  const [chosen, extensions] = [new Set(tables), new Set(tables.map(extensionOf))];
  // A likely companion is passed over in silence, unless its name ends as the tables' do.
  const isMissed = (path: string): boolean =>
    !chosen.has(path) && !COMPANION.test(path) && (!LIKELY_COMPANION.test(path) || extensions.has(extensionOf(path)));
  return { tables, leftOut: visible.filter(isMissed) };
}

/** The files that `--member` names: a path as it stands, or else a glob. Without a `/`, it is for the last part alone. */
export async function matchMembers(paths: readonly string[], member: string): Promise<Choice> {
  if (paths.includes(member)) return { tables: [member], leftOut: [] };
  const subject = (path: string): string => (member.includes('/') ? path : path.slice(path.lastIndexOf('/') + 1));
  const visible = visibleFiles(paths);
  const named = visible.filter((path) => subject(path) === member);
  if (named.length > 0 || member === '') return { tables: named, leftOut: [] };
  const isMatch = (await import('picomatch/posix.js')).default(member);
  const matched = visible.filter((path) => isMatch(subject(path)));
  // A glob that leaves the extension open asks for the tables among its matches.
  return member.endsWith('*') ? chooseTables(matched) : { tables: matched, leftOut: [] };
}

/** Up to five names, for a message. */
export function listNames(paths: readonly string[]): string {
  return paths.slice(0, 5).map(quoted).join(', ') + (paths.length > 5 ? ` and ${paths.length - 5} more` : '');
}

export function noteLeftOut({ leftOut }: Choice, file: string, events: Events): void {
  if (leftOut.length === 0) return;
  const message = `left out ${listNames(leftOut)}: not named as a table is`;
  const hint = `${option('member', leftOut[0])} reads that one`;
  events.tell({ code: 'left-out-file', file, message, hint });
}
