const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits));
const round = (lane: bigint, word: bigint): bigint => wrap(rotate(wrap(lane + word * PRIME_2), 31n) * PRIME_1);

/** `round` on each word of whole stripes, in the one form that V8 compiles to machine words with no allocation. */
function addStripes(lanes: BigUint64Array, words: BigUint64Array, factors: BigUint64Array): void {
  for (let at = 0; at < words.length; at++) {
    const sum = BigInt.asUintN(64, lanes[at & 3] + BigInt.asUintN(64, words[at] * factors[1]));
    const rotated = BigInt.asUintN(64, sum << 31n) | BigInt.asUintN(64, sum >> 33n);
    lanes[at & 3] = BigInt.asUintN(64, rotated * factors[0]);
  }
}

/** The XXH64 hash with seed 0, which zstd uses as its checksum. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  private readonly factors = BigUint64Array.of(PRIME_1, PRIME_2);
  private tail = Buffer.alloc(0);
  private length = 0;

  update(bytes: Uint8Array): void {
    this.length += bytes.length;
    const all = Buffer.allocUnsafeSlow(this.tail.length + bytes.length);
    all.set(bytes, this.tail.copy(all));
    const end = all.length - (all.length % STRIPE);
    addStripes(this.lanes, new BigUint64Array(all.buffer, 0, end / 8), this.factors);
    this.tail = all.subarray(end);
  }

  /** The low half of the hash of the bytes so far. */
  low32(): number {
    const { lanes, tail, length } = this;
    let hash = PRIME_5;
    if (length >= STRIPE) {
      hash = wrap(rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n));
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
    }
    hash = wrap(hash + BigInt(length));
    let at = 0;
    for (; at + 8 <= tail.length; at += 8) {
      hash = wrap(rotate(hash ^ round(0n, tail.readBigUInt64LE(at)), 27n) * PRIME_1 + PRIME_4);
    }
    for (; at + 4 <= tail.length; at += 4) {
      hash = wrap(rotate(hash ^ wrap(BigInt(tail.readUInt32LE(at)) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
    }
    for (; at < tail.length; at++) hash = wrap(rotate(hash ^ wrap(BigInt(tail[at]) * PRIME_5), 11n) * PRIME_1);
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
