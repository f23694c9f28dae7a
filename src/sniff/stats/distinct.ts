// HyperLogLog: estimates the number of distinct values from their hashes, within about 1%, in 16 KiB.

const INDEX_BITS = 14;
export const REGISTERS = 1 << INDEX_BITS;

export function noteHash(registers: Uint8Array, hash: number): void {
  let bits = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  bits ^= bits >>> 16;
  const index = bits & (REGISTERS - 1);
  registers[index] = Math.max(registers[index], Math.clz32(bits | (REGISTERS - 1)) + 1);
}

/** Ertl's estimator, which needs no table of corrections where some registers are still empty. */
export function estimateDistinct(registers: Uint8Array): number {
  let [sum, empty] = [0, 0];
  for (const rank of registers) {
    if (rank === 0) empty++;
    else sum += 2 ** -rank;
  }
  let power = empty / REGISTERS;
  sum += empty;
  for (let weight = REGISTERS; power > 0 && power < 1; weight *= 2) {
    power *= power;
    sum += power * weight;
  }
  return REGISTERS ** 2 / (2 * Math.LN2 * sum);
}
