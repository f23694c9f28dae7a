import { CellKind, countWords, kindOf, TYPED } from '../../../layout/cells.js';

/** Signs that unquoted text is really several cells, or part of one, with how plausible each leaves it. */
const BLEMISHES: readonly (readonly [RegExp, number])[] = [
  [/^"|"$|\t|[\x01\x1f]/, 0.2],
  [/([#~^¦§；])[^ ]+.*\1[^ ]/, 0.3],
  [/ "|[,;](?! |$)|\|/, 0.4],
  [/^'.*'$|[:#~^¦§；](?!\s|$)|^(?:[-+.\d]+ +)+[-+.\de]+$/, 0.6],
  [/[,;]/, 0.7],
];
const NUMBER_AMONG_WORDS = /(?:^| )-?[\d.]+(?: |$)/;

/** From 0 to 1: how likely it is that this unquoted text is exactly one cell. */
export function plausibility(cell: string): number {
  const kind = kindOf(cell);
  if (kind & TYPED) return 1;
  if (kind === CellKind.Empty) return 0.85;
  if (/^[\w.-]+$/.test(cell)) return 0.9;
  const text = cell.slice(0, 200).replace(/^ +| +$/g, '');
  for (const [pattern, value] of BLEMISHES) if (pattern.test(text)) return value;
  return NUMBER_AMONG_WORDS.test(text) && countWords(text) > 2 ? 0.65 : 0.9;
}
