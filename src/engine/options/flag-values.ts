// Turns the words after flags into options' values.
/** A value that a flag cannot take. The message says what it takes. */
export class BadValue extends Error {}

export function wholeNumber(value: string, least = 0): number {
  const number = /^\d+$/.test(value) ? Number(value) : Number.NaN;
  if (!Number.isSafeInteger(number) || number < least) throw new BadValue(`a whole number from ${least}`);
  return number;
}

/** A count of bytes, with K, M or G for powers of 1024. */
export function size(value: string, least = 1): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?)\s*([kmg]?)(?:i?b)?$/i.exec(value) ?? [];
  const bytes =
    digits === undefined ? Number.NaN : Math.floor(Number(digits) * 1024 ** ' kmg'.indexOf(unit.toLowerCase() || ' '));
  if (!Number.isSafeInteger(bytes) || bytes < least) throw new BadValue('a size such as 4096, 256K or 64M');
  return bytes;
}

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', 0: '\0', '\\': '\\' };

/** The names that `sniff` prints for separators. */
const NAMES = new Map(
  Object.entries({
    tab: '\t',
    comma: ',',
    semicolon: ';',
    bar: '|',
    pipe: '|',
    space: ' ',
    colon: ':',
    lf: '\n',
    crlf: '\r\n',
    cr: '\r',
  }),
);

/** A delimiter or the like: its name, and the escapes `\t`, `\n`, `\r`, `\0`, `\xHH` and `\\`, are understood. */
export function token(value: string): string {
  return NAMES.get(value.toLowerCase()) ?? unescaped(value);
}

export function unescaped(value: string): string {
  return value.replace(/\\(?:([tnr0\\])|x([0-7][0-9a-fA-F]))/g, (_, letter?: string, hex = '') =>
    letter === undefined ? String.fromCharCode(Number.parseInt(hex, 16)) : ESCAPES[letter],
  );
}

/** A comma-separated list, in which double quotes protect a comma. */
export function list(value: string): string[] {
  return Array.from(
    `${value},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/gy),
    ([, inQuotes, plain]) => inQuotes?.replaceAll('""', '"') ?? plain,
  );
}

/** Two parts around the first `=`. The first may be in double quotes, to hold one itself. */
export function pair(value: string, shape: string): [string, string] {
  const [, inQuotes, plain, rest] = /^(?:"((?:[^"]|"")*)"|([^=]*))=(.*)$/s.exec(value) ?? [];
  if (rest === undefined) throw new BadValue(shape);
  return [inQuotes?.replaceAll('""', '"') ?? plain, rest];
}

/** `A-B`, `A-` (whose end is undefined) or `A` (which is `A-A`). */
export function range(value: string, parse: (bound: string) => number, shape: string): [number, number | undefined] {
  const [first, last = first, ...surplus] = value.split('-');
  try {
    const bounds: [number, number | undefined] = [parse(first), last === '' ? undefined : parse(last)];
    if (surplus.length === 0 && bounds[0] <= (bounds[1] ?? Infinity)) return bounds;
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
  }
  throw new BadValue(shape);
}
