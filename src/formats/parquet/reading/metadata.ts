// pandas and Arrow keep in the footer's key-value pairs what Parquet has no type for.
import type { KeyValue } from 'hyparquet';
import { quoted } from '../../../base/text.js';
import type { TimeDigits, UnitType } from '../stored-type.js';
import { type ArrowColumn, arrowColumns } from './arrow-schema.js';
import { periodPrinter } from './print-periods.js';
import { type Field, type LeafField, leavesOf, type Remark } from './schema.js';

interface PandasColumn {
  name?: unknown;
  field_name?: unknown;
  numpy_type?: unknown;
  metadata?: { timezone?: unknown } | null;
}

interface PandasMetadata {
  index_columns?: (string | { kind?: unknown; name?: unknown; start?: unknown; stop?: unknown; step?: unknown })[];
  columns?: PandasColumn[];
  creator?: { version?: unknown };
}

const UNIT_DIGITS = new Map(Object.entries({ s: 0, ms: 3, us: 6, ns: 9 } as const));
/** pyarrow's name for a stored index that has none. */
const UNNAMED_INDEX = '__index_level_0__';

/** The same facts from either source: fastparquet writes no Arrow schema, and Polars nothing for pandas. */
function unitsOf({ digits, zone, extension }: ArrowColumn = {}, { numpy_type, metadata }: PandasColumn = {}) {
  const [, family, unit] = /^(timedelta64|period)\[(.+)\]$/.exec(String(numpy_type)) ?? [];
  const isPeriod = extension?.name === 'pandas.period';
  const frequency = isPeriod ? String(JSON.parse(extension.settings ?? '{}').freq) : undefined;
  return {
    isDuration: digits !== undefined || family === 'timedelta64',
    digits: digits ?? UNIT_DIGITS.get(unit),
    frequency: frequency ?? (family === 'period' ? unit : undefined),
    zone: zone ?? metadata?.timezone,
    unknown: isPeriod ? undefined : (extension?.name ?? (family && String(numpy_type))),
  };
}

/**
 * fastparquet marks every duration as a time of day in microseconds, but some releases leave coarser units as they
 * are. `release` is its year and month, as in 202512. Undefined where the unit is in doubt.
 */
function fastparquetDigits(
  stated: TimeDigits | 0 | undefined,
  marked: TimeDigits,
  release: number,
): TimeDigits | 0 | undefined {
  if (stated === undefined || stated >= marked || (stated === 3 && release >= 202609)) return marked;
  return release >= 202512 && release <= (stated === 0 ? 202609 : 202512) ? stated : undefined;
}

function applyUnits(
  { element, leaf, path }: LeafField,
  release: number,
  arrow?: ArrowColumn,
  pandas?: PandasColumn,
): void {
  const { isDuration, digits, frequency, zone, unknown } = unitsOf(arrow, pandas);
  const { stored } = leaf;
  const isCount = stored.name === 'integer' && element.type === 'INT64';
  const column = `column ${quoted(path)}`;
  let meant: UnitType | undefined;
  const timeDigits = stored.name === 'time' ? fastparquetDigits(digits, stored.digits, release) : undefined;
  if (isDuration && stored.name === 'time') meant = { name: 'duration', digits: timeDigits ?? stored.digits };
  else if (isDuration && isCount && digits !== undefined) meant = { name: 'duration', digits };
  else if (frequency && isCount && periodPrinter(frequency)) meant = { name: 'period', frequency };
  leaf.stored = meant ?? stored;
  if (meant?.name === 'period' && /^\d|^[YAQ]E?-(?!DEC)/.test(meant.frequency)) {
    const message = `${column} has periods of frequency ${quoted(meant.frequency)}, which their text does not show`;
    leaf.remark = { code: 'unknown-unit', message };
  } else if (isDuration && stored.name === 'time' && timeDigits === undefined) {
    const message = `${column} has one unit in pandas' metadata and another in the schema, which is taken`;
    leaf.remark = { code: 'unknown-unit', message };
  } else if (!meant && stored.name === 'integer' && (frequency || unknown)) {
    const unit = quoted(frequency ? `period[${frequency}]` : String(unknown));
    leaf.remark = {
      code: 'unknown-unit',
      message: `${column} has the type ${unit}, and is read as the numbers stored`,
    };
  } else if (stored.name === 'timestamp' && zone && !/^(?:Etc\/)?(?:UTC|GMT|Z|[+-]00:?00)$/i.test(String(zone))) {
    const message = `${column} has the time zone ${quoted(String(zone))}; its moments are given in UTC`;
    leaf.remark = { code: 'dropped-time-zone', message };
  }
}

/** pandas stores an index of evenly spaced integers as three numbers. One that only counts the rows is no column. */
function rangeIndex(
  { index_columns }: PandasMetadata,
  fields: readonly Field[],
  rows: number,
): Field | Remark | undefined {
  const index = index_columns?.find((entry) => typeof entry === 'object' && entry?.kind === 'range');
  if (typeof index !== 'object') return undefined;
  const [start, stop, step] = [index.start, index.stop, index.step].map(Number);
  const given = index.name === null || index.name === undefined ? undefined : String(index.name);
  if (given === undefined && start === 0 && step === 1) return undefined;
  const isSound = [start, stop, step].every(Number.isSafeInteger);
  if (!isSound || Math.max(Math.ceil((stop - start) / step), 0) !== rows) {
    const message = `pandas' index ${quoted(given ?? UNNAMED_INDEX)} is left out: its range does not match the rows`;
    return { code: 'dropped-index', message };
  }
  const name = given === undefined || fields.some(({ path }) => path === given) ? UNNAMED_INDEX : given;
  return { element: { name }, path: name, definition: 0, repetition: 0, children: [], range: { start, step } };
}

/**
 * Gives `fields` the types that the metadata states, and adds a range index after them, where pandas stores any
 * other. Returns what is to be said of the whole file.
 */
export function applyMetadata(fields: Field[], pairs: readonly KeyValue[], rows: number): Remark | undefined {
  const [schema, frame] = ['ARROW:schema', 'pandas'].map((name) => pairs.find(({ key }) => key === name)?.value);
  if (!schema && !frame) return undefined;
  try {
    const leaves = fields.flatMap(leavesOf);
    const arrow = schema ? arrowColumns(schema, leaves.length) : undefined;
    // Python writes NaN where JSON has no such word.
    const json = frame?.replace(/("(?:[^"\\]|\\.)*")|NaN|-?Infinity/g, (_, text) => text ?? 'null');
    const pandas: PandasMetadata = JSON.parse(json ?? '{}');
    const byName = new Map(pandas.columns?.map((column) => [String(column.field_name ?? column.name), column]));
    const [year, month] = String(pandas.creator?.version).split('.').map(Number);
    for (const leaf of leaves) applyUnits(leaf, 100 * year + month, arrow?.[leaf.leaf.position], byName.get(leaf.path));
    const index = rangeIndex(pandas, fields, rows);
    if (!index || 'code' in index) return index;
    fields.push(index);
    return undefined;
  } catch {
    const message = 'the metadata from pandas or Arrow cannot be decoded, so any index or unit in it is left out';
    return { code: 'unread-metadata', message };
  }
}
