// File names with `*` and `?`, which cmd and PowerShell leave to the program, and the order in which files are read.
import { host } from '../../base/host.js';

const WILDCARD = /[*?]/;

/** Sorts names by their characters, but the numbers in them by value, so that `part-2` comes before `part-10`. */
export function inNaturalOrder(names: Iterable<string>): string[] {
  // A number's length goes before its digits, behind a digit that keeps its place among the other characters.
  const withLength = (_: string, digits: string): string => `0${String.fromCharCode(digits.length)}${digits}`;
  const keyed = Array.from(names, (name) => ({ name, key: `${name.replace(/0*(\d+)/g, withLength)}\0${name}` }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ name }) => name);
}

/** The names in a folder that a pattern matches. As in a shell, a wildcard does not match the dot of a hidden name. */
function matchesIn(folder: string, pattern: string): string[] {
  const { files } = host();
  const source = pattern
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const matcher = new RegExp(`^${pattern[0] === '.' ? '' : '(?!\\.)'}${source}$`, files.ignoresCase ? 'isu' : 'su');
  return files.status(folder || '.')?.kind === 'folder'
    ? files.list(folder || '.').filter((name) => matcher.test(name))
    : [];
}

/** The paths that exist for a pattern, in natural order. `**` stands for any folders. Brackets and braces are plain text. */
export function matchGlob(pattern: string): string[] {
  const { files } = host();
  const { sep } = files.paths;
  function walk(prefix: string, [part, ...rest]: string[]): string[] {
    if (part === '**' && rest.length > 0) {
      const below = matchesIn(prefix, '*').filter((name) => !files.isLink(prefix + name));
      return [...walk(prefix, rest), ...below.flatMap((name) => walk(prefix + name + sep, [part, ...rest]))];
    }
    const paths = (WILDCARD.test(part) ? matchesIn(prefix, part) : [part]).map((name) => prefix + name);
    return rest.length > 0
      ? paths.flatMap((path) => walk(path + sep, rest))
      : paths.filter((path) => files.status(path));
  }
  return inNaturalOrder(new Set(walk('', pattern.replaceAll('/', sep).split(sep))));
}

/** The files that some names stand for. A pattern that matches nothing stays, and is then a missing file. */
export function expandGlobs(names: readonly string[]): string[] {
  return names.flatMap((name) => {
    const found = WILDCARD.test(name) && !host().files.status(name) ? matchGlob(name) : [];
    return found.length > 0 ? found : name;
  });
}
