/** A set is split by hash, so that none of its arrays meets a size limit and only a small part is copied as it grows. */
export const SHARD_BITS = 6;

/** Differs between runs, so that no file can be made in which all keys collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

export function mix(word: number): number {
  let hash = Math.imul(word ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash);
}
