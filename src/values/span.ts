/** Some bytes of a buffer: a cell's text, or a value. */
export interface Span {
  bytes: Buffer;
  start: number;
  end: number;
}

export function spanOf(text: string): Span {
  const bytes = Buffer.from(text);
  return { bytes, start: 0, end: bytes.length };
}

export const textOf = ({ bytes, start, end }: Span): string => bytes.toString('utf8', start, end);

/** Negative if `a` comes first, and zero if they are equal. The order of UTF-8's bytes is that of the code points. */
export function compareText(a: Span, b: Span): number {
  const { bytes: first, end: firstEnd } = a;
  const { bytes: second, end: secondEnd } = b;
  let inFirst = a.start;
  let inSecond = b.start;
  for (; inFirst < firstEnd && inSecond < secondEnd; inFirst++, inSecond++) {
    if (first[inFirst] !== second[inSecond]) return first[inFirst] - second[inSecond];
  }
  return firstEnd - inFirst - (secondEnd - inSecond);
}

export function isOneOf(texts: readonly Uint8Array[], bytes: Uint8Array, start: number, end: number): boolean {
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    if (text.length !== end - start) continue;
    let same = 0;
    while (same < text.length && text[same] === bytes[start + same]) same++;
    if (same === text.length) return true;
  }
  return false;
}

/** Whether `mark`, which must not be empty to count, stands at offset `at` and ends by `end`. */
export function isAt(mark: Uint8Array, bytes: Uint8Array, at: number, end: number): boolean {
  let same = 0;
  while (same < mark.length && at + same < end && bytes[at + same] === mark[same]) same++;
  return same > 0 && same === mark.length;
}
