/**
 * The 64-bit FNV-1a hash of a text's UTF-8, as 16 hexadecimal digits. Baselines and code scanning alerts store it, so
 * it can never change.
 */
export function fingerprint(text: string): string {
  let [high, low] = [0xcbf29ce4, 0x84222325];
  for (const byte of Buffer.from(text)) {
    // The prime is 2^40 + 0x1b3. Each product stays below 2^53, so doubles are exact.
    low = (low ^ byte) >>> 0;
    const product = low * 0x1b3;
    high = (high * 0x1b3 + low * 0x100 + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return high.toString(16).padStart(8, '0') + low.toString(16).padStart(8, '0');
}
