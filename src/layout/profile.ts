// What each column usually holds, and how well a row suits that.
import { CellKind, kindOf, TEXT, TYPED } from './cells.js';
import { isEmpty, type Row } from './row.js';

/** For each column, the mask of the kinds of cell that it usually holds. It may be shorter than the table is wide. */
export type Profile = readonly number[];

const PROFILE_ROWS = 40;
const PROFILE_COLUMNS = 1000;
/** A kind is usual in a column if more than this share of its cells have it. A rarer one may be a fault. */
const USUAL_SHARE = 0.1;

/** Whether a row is empty, or the first after a blank line, in a file that does not put one after every row. */
const startsBlock = (row: Row, index: number, rows: readonly Row[]): boolean =>
  index > 0 && (isEmpty(row) || (row.followsGap === true && !rows[index - 1].followsGap));

/** Learns from the sound rows of `width` cells, up to where another table may start. */
export function learnProfile(rows: readonly Row[], width: number): Profile {
  const end = rows.findIndex(startsBlock);
  const sound = rows
    .slice(0, end < 0 ? undefined : end)
    .filter((row) => row.cells.length === width && !row.isFaulty)
    .slice(0, PROFILE_ROWS);
  if (sound.length === 0) return [];
  return Array.from({ length: Math.min(width, PROFILE_COLUMNS) }, (_, column) => {
    const kinds = sound.map(({ cells }) => kindOf(cells[column]));
    const isUsual = (kind: number): boolean =>
      kinds.filter((other) => other === kind).length > USUAL_SHARE * kinds.length;
    return [...new Set(kinds)].filter(isUsual).reduce((mask, kind) => mask | kind, 0);
  });
}

export const holdsTypedValues = (mask = 0): boolean => (mask & TYPED) !== 0 && (mask & TEXT) === 0;

/** How badly cells suit their columns. 0 is perfect, and each value of the wrong type adds 1. */
export function misfit(cells: readonly string[], profile: Profile): number {
  let total = 0;
  profile.forEach((mask, column) => {
    const kind = kindOf(cells[column] ?? '');
    if (kind & mask) return;
    total += kind === CellKind.Empty ? 0.5 : kind & TEXT && mask & TEXT ? 0.25 : 1;
  });
  return total;
}

/** The candidates that suit the profile best, in their order. */
export function bestFits(candidates: readonly string[][], profile: Profile): string[][] {
  const misfits = candidates.map((cells) => misfit(cells, profile));
  const least = Math.min(...misfits);
  return candidates.filter((_, index) => misfits[index] === least);
}
