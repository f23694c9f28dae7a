import ignore, { type Ignore } from 'ignore';
import { host } from '../../base/host.js';
import { canonicalPath, portablePath, upwardsFrom } from '../paths.js';
import { filesBelow, isTableName } from './folder.js';

/**
 * Tells whether git ignores a path below `folder`, which for a folder ends with `/`. It is for a walk that asks about
 * each folder before what is in it. The `.gitignore` files above `folder` count too, up to the top of its repository.
 */
export function gitIgnores(folder: string): (path: string) => boolean {
  const { files } = host();
  const { join, relative } = files.paths;
  const start = canonicalPath(folder);
  const top = [...upwardsFrom(start)].find((each) => files.status(join(each, '.git'))) ?? start;
  const prefix = top === start ? '' : `${portablePath(relative(top, start))}/`;
  const rules = new Map<string, Ignore | undefined>();
  const rulesIn = (place: string): Ignore | undefined => {
    if (rules.has(place)) return rules.get(place);
    const file = join(top, place, '.gitignore');
    const text = files.status(file)?.kind === 'file' ? files.read(file).toString() : undefined;
    const options = { ignorecase: false, allowRelativePaths: true };
    return rules.set(place, text === undefined ? undefined : ignore(options).add(text)).get(place);
  };
  return (path) => {
    const whole = prefix + path;
    const places = Array.from(whole.slice(0, -1).matchAll(/\//g), ({ index }) => whole.slice(0, index + 1));
    // The nearest file that has a rule for the path decides.
    for (const place of ['', ...places].reverse()) {
      const verdict = rulesIn(place)?.test(whole.slice(place.length));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
}

/** As `filesBelow`, without what git ignores. If that is every table, the folder was named for them, and they stay. */
export function keptFiles(folder: string): string[] {
  const kept = filesBelow(folder, { ignores: gitIgnores(folder) });
  return kept.some(isTableName) ? kept : filesBelow(folder);
}
