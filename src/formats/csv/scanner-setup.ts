// Tells the scanner's kernel of an input. See kernel/assembly/scan/dialect.ts and memory.ts.
import { MAX_COLUMNS } from '../../base/limits.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Dialect } from './dialect.js';
import type { CsvPlan } from './plan.js';
import { WINDOW_SIZE } from './window.js';

type Address =
  | 'CLASSES'
  | 'DELIMITER'
  | 'NEWLINE'
  | 'HEADER'
  | 'LABELS'
  | 'COLUMNS'
  | 'SEPARATORS'
  | 'CONSTANT_ENTRIES'
  | 'CONSTANTS_SIZE';

export interface SetupExports extends Record<Address, { readonly value: number }> {
  setDialect(first: number, length: number, quote: number, comment: number, rules: number, endLength: number): void;
  setRowShape(fields: number, spare: number, maxRecordSize: number, typedField: number, labels: number): void;
  setColumns(count: number, isChosen: boolean, hasConstants: boolean, hasQuoteInConstant: boolean): void;
}

/** Which sound rows the scanner may take, and what it notes of them. It leaves all others to the general parser. */
export interface ScanTerms {
  maxRecordSize: number;
  notesQuoting: boolean;
  skipsBlankLines: boolean;
  /** Whether `--fields` has set the widths, so that cells past the header's may hold values. */
  keepsWidths: boolean;
  leavesEmptyRows: boolean;
  /** Whether to leave the rows that `noteDamage` may tell of. */
  leavesDamage: boolean;
  /** Leaves a row with a word in this field. */
  typedField?: number;
  /** Leaves a row whose first cell is one of these, in any letter case. */
  labels?: readonly string[];
}

const NO_BYTE = 0xff;
const [BLANK, FILLER] = [1, 2];
const PATTERN_SIZE = 16;
const LABEL_SIZE = 48;
const MOST_LABELS = 16;

const isOneByte = (token: string | undefined): boolean => token === undefined || Buffer.byteLength(token) === 1;
export const firstByte = (token: string | undefined): number => (token === undefined ? NO_BYTE : Buffer.from(token)[0]);

/** The characters that may stand between a delimiter and a value. */
function blanksOf({ trim, skipInitialSpace }: Dialect): string {
  return trim?.chars ?? (skipInitialSpace ? ' ' : '');
}

/** The bytes of a line end that is neither LF nor CRLF; none for those. */
const ownEndOf = ({ newline = '\n' }: Dialect): Buffer => Buffer.from(/^\r?\n$/.test(newline) ? '' : newline);

/** Whether the first two bytes at a separator may look like a line end where none starts. */
function endsLoosely(dialect: Dialect): boolean {
  const end = ownEndOf(dialect);
  return end.length > 1 && (end.includes(end[0], 1) || (end.length > 2 && end[0] === firstByte(dialect.delimiter)));
}

export function suitsFastScanner(dialect: Dialect, { labels = [] }: ScanTerms): boolean {
  const { delimiter, quote, newline = '', skipInitialSpace } = dialect;
  const blanks = blanksOf(dialect);
  return (
    Buffer.byteLength(delimiter) <= PATTERN_SIZE &&
    isOneByte(quote) &&
    ownEndOf(dialect).length <= PATTERN_SIZE &&
    (isOneByte(delimiter) || !Buffer.from(delimiter).some((byte) => ownEndOf(dialect).includes(byte))) &&
    [...blanks].every((blank) => isOneByte(blank) && !`${delimiter}${newline}\r\n`.includes(blank)) &&
    (!skipInitialSpace || blanks.includes(' ')) &&
    labels.length <= MOST_LABELS
  );
}

/** Whether every field lies right between two one-byte separators or usual line ends, so that it can be copied into a line as it is. */
export function hasTightFields(dialect: Dialect): boolean {
  return isOneByte(dialect.delimiter) && !dialect.trim && !dialect.skipInitialSpace && ownEndOf(dialect).length === 0;
}

/** In the order of their bits. */
function ruleBits({ layout: { dialect }, marks }: CsvPlan, terms: ScanTerms): number {
  const { newline, trim } = dialect;
  const rules = [
    dialect.skipInitialSpace,
    trim,
    trim?.ends === 'both',
    terms.notesQuoting,
    newline !== '\r\n',
    newline !== '\n',
    newline === undefined && !(terms.leavesDamage && marks.lineEnd),
    newline === undefined && !dialect.strictQuotes,
    terms.skipsBlankLines,
    terms.leavesEmptyRows,
    terms.leavesDamage,
    terms.keepsWidths,
    terms.leavesDamage && marks.doubtsQuotes,
    endsLoosely(dialect),
  ];
  return rules.reduce<number>((bits, isOn, bit) => bits | (Number(Boolean(isOn)) << bit), 0);
}

/** A pattern matches the start of `text`, in the bits that `other`, another spelling of it, shares. */
function putPattern(memory: Buffer, address: number, text: Buffer, other = text): void {
  memory.fill(0, address, address + 2 * PATTERN_SIZE);
  for (let at = 0; at < Math.min(text.length, PATTERN_SIZE); at++) {
    memory[address + at] = text[at];
    memory[address + PATTERN_SIZE + at] = other.length === text.length ? ~(text[at] ^ other[at]) : 0;
  }
}

export function describeInput(kernel: Kernel<SetupExports>, plan: CsvPlan, terms: ScanTerms): void {
  const { exports, bytes } = kernel;
  const { dialect, spareColumns } = plan.layout;
  const { labels = [], typedField = MAX_COLUMNS + 1 } = terms;
  const delimiter = Buffer.from(dialect.delimiter);
  const classes = bytes.subarray(exports.CLASSES.value, exports.CLASSES.value + 256).fill(0);
  for (const byte of Buffer.from(dialect.delimiter + (dialect.quote ?? ''))) classes[byte] = FILLER;
  for (const byte of Buffer.from(blanksOf(dialect))) classes[byte] = BLANK | FILLER;
  bytes.set(delimiter, exports.DELIMITER.value);
  const ownEnd = ownEndOf(dialect);
  putPattern(bytes, exports.NEWLINE.value, ownEnd);
  const header = terms.leavesDamage ? plan.marks.header : undefined;
  putPattern(bytes, exports.HEADER.value, header === undefined ? Buffer.of(NO_BYTE) : Buffer.from(header));
  for (const [index, label] of labels.entries()) {
    const address = exports.LABELS.value + LABEL_SIZE * index;
    putPattern(bytes, address, Buffer.from(label), Buffer.from(label.toUpperCase()));
    bytes.writeUInt32LE(Buffer.byteLength(label), address + 2 * PATTERN_SIZE);
  }
  exports.setDialect(
    delimiter[0],
    delimiter.length,
    firstByte(dialect.quote),
    firstByte(dialect.comment),
    ruleBits(plan, terms),
    ownEnd.length,
  );
  const longest = Math.min(terms.maxRecordSize, WINDOW_SIZE);
  exports.setRowShape(plan.header.length + spareColumns, spareColumns, longest, typedField, labels.length);
}

/** A text as a field of the dialect, in quotes if it needs them. */
function asField(text: string, { delimiter, quote }: Dialect): string {
  if (quote === undefined) return text;
  const needsQuotes = text.startsWith('\ufeff') || [delimiter, quote, '\r', '\n'].some((token) => text.includes(token));
  return needsQuotes ? quote + text.replaceAll(quote, quote + quote) + quote : text;
}

/**
 * Chooses the cells of each row: positions, and texts that every row has. Returns the bytes that those texts add to a
 * row; undefined if the kernel has no room for the choice.
 */
export function describeColumns(
  kernel: Kernel<SetupExports>,
  { header, layout }: CsvPlan,
  chosen: readonly (number | string)[] | undefined,
): number | undefined {
  const { exports, bytes } = kernel;
  const columns = chosen ?? [...header.keys()];
  const texts = [...new Set(columns.filter((column) => typeof column === 'string'))];
  const fields = texts.map((text) => asField(text, layout.dialect));
  const size = fields.reduce((sum, field) => sum + Buffer.byteLength(field) + 9, 0);
  const hasUnknown = columns.some((column) => typeof column === 'number' && column >= header.length);
  if (columns.length > MAX_COLUMNS || hasUnknown || size > exports.CONSTANTS_SIZE.value) return undefined;

  const entries = exports.SEPARATORS.value + exports.CONSTANT_ENTRIES.value;
  let at = entries + 8 * texts.length;
  for (const [index, field] of fields.entries()) {
    const end = at + bytes.write(field, at);
    kernel.words(entries + 8 * index, 2).set([at - 1, end]);
    at = bytes.writeUInt8(0x0a, end);
  }
  const entryOf = (column: number | string): number =>
    typeof column === 'number' ? 4 * column : exports.CONSTANT_ENTRIES.value + 8 * texts.indexOf(column);
  kernel.words(exports.COLUMNS.value, columns.length).set(columns.map(entryOf));
  const { quote } = layout.dialect;
  const hasQuote = quote !== undefined && texts.some((text) => text.includes(quote));
  exports.setColumns(columns.length, chosen !== undefined, texts.length > 0, hasQuote);
  return columns.reduce<number>((sum, column) => sum + (typeof column === 'string' ? Buffer.byteLength(column) : 0), 0);
}
