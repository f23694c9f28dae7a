import { writeSync } from 'node:fs';
import { ioError, systemCode } from '../base/errors.js';
import type { Sink } from '../base/io/sink.js';

const SPINS = 200;
const LONGEST_WAIT_MS = 32;

/** Writes to an open descriptor, which stays open. */
export function descriptorSink(fd: number, name: string): Sink {
  /** The bytes that a non-blocking descriptor would not take yet. */
  function writeNow(bytes: Uint8Array): Uint8Array | undefined {
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(fd, bytes, written);
      return undefined;
    } catch (error) {
      if (systemCode(error) === 'EAGAIN') return bytes.subarray(written);
      throw ioError('write', name, error);
    }
  }

  async function writeSlowly(bytes: Uint8Array): Promise<void> {
    let rest: Uint8Array | undefined = bytes;
    for (let refusals = 0; rest; refusals++) {
      const wait = Math.min(refusals - SPINS, LONGEST_WAIT_MS);
      await new Promise((resolve) => (wait > 0 ? setTimeout(resolve, wait) : setImmediate(resolve)));
      const before: number = rest.length;
      rest = writeNow(rest);
      if (rest && rest.length < before) refusals = 0;
    }
  }

  return {
    write(bytes) {
      const rest = writeNow(bytes);
      return rest && writeSlowly(rest);
    },
    end() {},
  };
}
