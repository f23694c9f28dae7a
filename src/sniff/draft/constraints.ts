// Chooses the constraints that are likely to hold for the next rows. That today's rows bear one out is not enough:
// they always have a largest id and a latest date.
//
// The figures in docs/gate.md come from the tables with a header and at least 50 rows in vega-datasets 3.3.1, in
// seaborn-data (71e2436), and among PokeAPI's first by name (bbef3d99). Only MOST_SORTED was chosen with those in view.
// New codes were tried in columns of at most 20 codes.
import type { SurveyedColumn } from '../survey.js';
import type { Evidence } from './evidence.js';

/** Fewer values than this show no habit. */
const ENOUGH = 20;
/** A code that was seen fewer times than this suggests others that were not seen at all. */
const LEAST_COUNT = 2;
/** The last new code must have come within this share of the values. */
const SETTLED_BY = 3 / 4;
const MOST_SORTED = 3;
const MOST_WORDS = 5;
/** A shape that fewer texts share may be chance. */
const LEAST_SHAPED = 5;

const KEY_NAME = /(?:^|[\W_])(?:id|key|code|uuid|guid|sku|isbn|e-?mail)$/i;
const CAMEL_KEY_NAME = /[a-z](?:I[dD]|Key|Code)$/;

export type DraftedColumn = SurveyedColumn & { evidence: Evidence };

const isProse = (text: string): boolean => text.split(/\s+/).length > MOST_WORDS || / .*\p{L}{4}[.!?]$/u.test(text);

/** The column's texts, if they look like a closed list. */
function codesOf({ field, evidence: { counts, filled, lastNewAt, runs } }: DraftedColumn): string[] | undefined {
  if (field.type !== 'string' || !counts || counts.size < 2) return undefined;
  const codes = [...counts.keys()].sort();
  const isClosed = Math.min(...counts.values()) >= LEAST_COUNT && lastNewAt <= SETTLED_BY * filled;
  // In a table that is sorted by many codes, the next rows will bring the next one.
  const isSeries = runs < 2 * codes.length && codes.length > MOST_SORTED;
  return isClosed && !isSeries && !codes.some(isProse) ? codes : undefined;
}

function patternOf({ field, stats, evidence }: DraftedColumn): string | undefined {
  const isProven = evidence.filled >= ENOUGH && stats.distinct >= LEAST_SHAPED;
  return field.type === 'string' && isProven && !evidence.format ? evidence.shape.pattern : undefined;
}

/** Whether texts that differ are values that differ, as `1.0` and `1.00`, or `1/2/2031` and `01/02/2031`, are not. */
function isSpeltOneWay({ field: { type, format, groupChar }, evidence: { length } }: DraftedColumn): boolean {
  if (type !== 'date' && type !== 'datetime') return type === 'string' || (type === 'integer' && !groupChar);
  if (typeof length !== 'number') return false;
  // Names of months come in any letter case, and one moment has a spelling in each time zone.
  return format ? !/%[zZaAbBp]/.test(format) : length <= 'YYYY-MM-DDThh:mm:ss'.length;
}

/** Measures and names are often distinct by chance, so a key must also be the first column, or be named as one. */
function isKey(column: DraftedColumn, position: number, rows: number): boolean {
  const { name, stats, isDistinct } = column;
  const isLikely = KEY_NAME.test(name) || CAMEL_KEY_NAME.test(name) ? rows > 1 : position === 0 && rows >= ENOUGH;
  return isDistinct && isSpeltOneWay(column) && stats.empty === 0 && isLikely;
}

/** Whether a column holds counts or amounts. Numbers that merely come near zero, as temperatures do, may pass it. */
function isNeverNegative({ field, stats }: DraftedColumn, filled: number): boolean {
  const [min, max] = [Number(stats.min), Number(stats.max)];
  if ((field.type !== 'integer' && field.type !== 'number') || filled < ENOUGH || !(min >= 0)) return false;
  const { mean = min } = stats;
  const pilesUpAtZero = mean - min < (max - min) / 3;
  return field.type === 'integer' || pilesUpAtZero || min > max - min;
}

/** `position` is the column's, from 0. */
export function constraintsOf(column: DraftedColumn, position: number, rows: number): object | undefined {
  const filled = rows - column.stats.empty;
  const codes = codesOf(column);
  const constraints = {
    required: (filled > 0 && filled === rows) || undefined,
    unique: isKey(column, position, rows) || undefined,
    enum: codes,
    pattern: codes ? undefined : patternOf(column),
    minimum: isNeverNegative(column, filled) ? 0 : undefined,
  };
  return Object.values(constraints).some((value) => value !== undefined) ? constraints : undefined;
}
