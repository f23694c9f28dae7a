// How much of a row, and of a cell, a report shows.
import { revealMarks } from './unseen.js';

/** The columns to show, in order: all that are `wanted`, the first, and then others until there are `most`. */
export function shownColumns(width: number, wanted: ReadonlySet<number>, most: number): number[] {
  const columns = Array.from({ length: width }, (_, column) => column);
  let room = most - columns.filter((column) => wanted.has(column)).length;
  return columns.filter((column) => wanted.has(column) || room-- > 0 || column === 0);
}

/** At most `length` characters of a text, from the one at `from`. */
export function clip(text: string, length: number, from = 0): string {
  if (from === 0 && text.length <= length) return text;
  const characters = [...text.slice(0, 2 * (from + length) + 1)];
  const part = characters.slice(from, from + length).join('');
  return `${from > 0 ? '…' : ''}${part}${characters.length > from + length ? '…' : ''}`;
}

/** Two values of a cell, clipped so that the first place where they differ shows. */
export function clipPair(old: string, current: string, length: number): [string, string] {
  // An accent may be a character of its own or a part of its letter, and both look the same.
  const isAlike = old.normalize() === current.normalize();
  const [before, after] = isAlike ? [old, current].map(revealMarks) : [old, current];
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const shared = [...before.slice(0, same)].length;
  const from = shared < length ? 0 : shared - Math.floor(length / 3);
  return [clip(before, length, from), clip(after, length, from)];
}
