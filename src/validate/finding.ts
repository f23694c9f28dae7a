import type { CsvjetError, ErrorDetails } from '../base/errors.js';
import { option } from '../base/mention.js';
import type { RowOrigins } from '../base/table/batch.js';
import { asBuffer } from '../base/text.js';
import type { Finding, FindingCode } from './report.js';

const LONGEST_VALUE = 1000;

/** What a finding says, apart from its code and its place. */
export type Remark = Pick<Finding, 'field' | 'rule' | 'value' | 'message' | 'hint' | 'columns' | 'repeats'>;

/** Copied character by character, so that it neither ends in half a character nor keeps a large string alive. */
export const clipped = (text: string): string => [...text.slice(0, 2 * LONGEST_VALUE)].slice(0, LONGEST_VALUE).join('');

export function makeFinding(code: FindingCode, place: ErrorDetails, remark: Remark): Finding {
  const { line, row, field: column, excerpt } = place;
  const { field, rule, message, hint, columns, repeats } = remark;
  const value = remark.value && clipped(remark.value);
  const finding = { code, line, row, column, columns, field, rule, value, repeats, message, hint, excerpt };
  return Object.fromEntries(Object.entries(finding).filter(([, part]) => part !== undefined)) as unknown as Finding;
}

/** A hint without its advice on `--on-error`, which validation does not have. */
export const ownHint = (hint = ''): string | undefined =>
  hint
    .split('; ')
    .filter((clause) => !clause.includes(option('onError')))
    .join('; ') || undefined;

/** A reader's error as a finding. */
export function findingOf(error: CsvjetError, header: readonly string[] = []): Finding {
  const field = error.field === undefined ? undefined : header[error.field - 1];
  const remark = { field, message: error.message, hint: ownHint(error.hint) };
  return makeFinding(error.code, error, remark);
}

/** Adds `characters` to a finding that starts at the offset `byte`, if its row was written as a line of text. */
export function withCharacters(finding: Finding, origins: RowOrigins, row: number, byte: number | undefined): Finding {
  const [raw, rowStart] = [origins.raw(row), origins.byte(row)];
  if (!raw || rowStart === undefined || byte === undefined) return finding;
  const [bytes, at] = [asBuffer(raw), byte - rowStart];
  const before = bytes.toString('utf8', 0, at);
  const start = before.length - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r'));
  const [rest] = bytes.toString('utf8', at, at + 4 * LONGEST_VALUE).split(/[\r\n]/, 1);
  const { value } = finding;
  const length =
    value === undefined || rest.startsWith(value) ? value?.length : /^"(?:[^"]|"")*"/.exec(rest)?.[0].length;
  return { ...finding, characters: { start, end: start + (length ?? rest.length) } };
}
