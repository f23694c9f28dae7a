export const HASH_ALGORITHMS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const;

export interface Hasher {
  /** `bytes` are valid only during the call. */
  update(bytes: Uint8Array): void;
  /** In lower-case hexadecimal. */
  digest(): Promise<string>;
}

/** What validation needs of the platform. */
export interface HostChecks {
  hasher(algorithm: (typeof HASH_ALGORITHMS)[number]): Hasher;
  /** The result of `job`; undefined if it ran out of time. It is then stopped anywhere, and runs no `finally`. */
  withinTime<T extends object>(milliseconds: number, job: () => T): T | undefined;
}
