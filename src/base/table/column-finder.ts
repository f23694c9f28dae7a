import { CsvjetError, usageError } from '../errors.js';
import { nearest, plural, quoted } from '../text.js';

export const REGEX = /^\/(.+)\/([a-z]*)$/s;

const fold = (name: string): string => name.normalize('NFKC').trim().toLowerCase();

/** Finds columns in a list of distinct names. */
export class ColumnFinder {
  private readonly positions: Map<string, number>;

  /** `aliases` are further names, which match only as they are written. `advise` may explain a name that is unknown. */
  constructor(
    private readonly names: readonly string[],
    aliases: Iterable<[string, number]> = [],
    private readonly advise?: (text: string) => string | undefined,
  ) {
    this.positions = new Map(aliases);
    for (const [position, name] of names.entries()) this.positions.set(name, position);
  }

  exact(name: string): number | undefined {
    return this.positions.get(name);
  }

  /** One column, by exact name, position or loose name. */
  one(text: string): number | undefined {
    return this.exact(text) ?? this.position(text) ?? this.loose(text);
  }

  /** The columns of a selector item, trying its meanings in the contract's order. */
  all(text: string): number[] {
    const single = this.exact(text) ?? this.position(text);
    if (single !== undefined) return [single];
    const several = this.range(text) ?? this.pattern(text);
    if (several.length > 0) return several;
    const loose = this.loose(text);
    return loose === undefined ? [] : [loose];
  }

  /** The error for `text`, which matches nothing. */
  unknown(text: string, file: string): CsvjetError {
    const { names } = this;
    const isPosition = /^[@\d-]+$/.test(text);
    const suggestion = isPosition ? undefined : nearest(text, names);
    const advice = this.advise?.(text) ?? (suggestion === undefined ? '' : `the nearest name is ${quoted(suggestion)}`);
    const shown = names.slice(0, 12).map(quoted).join(', ') + (names.length > 12 ? ', …' : '');
    const listing = `the table has ${plural(names.length, 'column')}: ${shown}`;
    return new CsvjetError('unknown-column', `no column matches ${quoted(text)}`, {
      file,
      hint: advice ? `${advice}; ${listing}` : listing,
    });
  }

  private position(text: string): number | undefined {
    if (!/^(?:@-?)?\d+$/.test(text)) return undefined;
    const number = Number(text.replace('@', ''));
    const position = number < 0 ? this.names.length + number : number - 1;
    return position >= 0 && position < this.names.length ? position : undefined;
  }

  private loose(text: string): number | undefined {
    const matches = this.matching((name) => fold(name) === fold(text));
    return matches.length === 1 ? matches[0] : undefined;
  }

  private range(text: string): number[] | undefined {
    for (const { index } of text.matchAll(/[-:]/g)) {
      const [left, right] = [text.slice(0, index), text.slice(index + 1)];
      if (left === '' && (right === '' || text[index] === '-')) continue;
      const from = left === '' ? 0 : this.one(left);
      const to = right === '' ? this.names.length - 1 : this.one(right);
      if (from === undefined || to === undefined) continue;
      return Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => (from <= to ? from + step : from - step));
    }
    return undefined;
  }

  private pattern(text: string): number[] {
    const [, source, flags] = REGEX.exec(text) ?? [];
    if (source === undefined)
      return /[*?]/.test(text) ? this.matching((name) => matchesGlob([...text], [...name])) : [];
    let regex: RegExp;
    try {
      regex = new RegExp(source, flags);
    } catch (error) {
      throw usageError(`${quoted(text)} is not a valid regular expression`, (error as Error).message);
    }
    return this.matching((name) => name.search(regex) >= 0);
  }

  private matching(test: (name: string) => boolean): number[] {
    return this.names.flatMap((name, position) => (test(name) ? [position] : []));
  }
}

function matchesGlob(glob: readonly string[], name: readonly string[]): boolean {
  let [inGlob, inName, star, resumeAt] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (glob[inGlob] === '*') [star, resumeAt] = [++inGlob, inName];
    else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (star >= 0) [inGlob, inName] = [star, ++resumeAt];
    else return false;
  }
  return glob.slice(inGlob).every((character) => character === '*');
}
