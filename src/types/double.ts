/** A decimal's significant digits and the power of ten of the first, so that equal values give equal text. */
function normalized(text: string): string {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`;
}

/**
 * Whether a number has the same value after it is parsed to a double and printed in the fewest digits. It is spelt
 * as in JSON, but without a sign, and maybe with a decimal comma.
 */
export function survivesDouble(bytes: Buffer, start: number, end: number): boolean {
  const text = bytes.toString('latin1', start, end).replace(',', '.');
  const value = Number(text);
  const printed = String(value);
  return printed === text || (Number.isFinite(value) && normalized(printed) === normalized(text));
}
