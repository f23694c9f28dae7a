import { fstatSync, readSync } from 'node:fs';
import { CsvjetError } from '../base/errors.js';

const [SAMPLES, SAMPLE_SIZE] = [8, 512];
/** A write that adds to a file sets its time first and its size after, so the size gets this long to follow. */
const GROWTH_WAIT_MS = 300;

/** Reads a regular file, and throws once it has been cut or rewritten. A file that only grows is fine. */
export class ChangeWatch {
  private size: number;
  private modified: number;
  /** The file must keep all that it had at first, and all that has been read. */
  private leastSize: number;
  /** Places all over the file as it was at first, which tell growth from a rewrite to a larger size. */
  private readonly samples: Buffer;
  private readonly sampledSize: number;
  private streamed = 0;

  constructor(
    private readonly fd: number,
    private readonly name: string,
    size: number,
  ) {
    this.modified = fstatSync(fd).mtimeMs;
    this.size = this.leastSize = this.sampledSize = size;
    this.samples = this.takeSamples();
  }

  /** One read, at `position` or else at the descriptor's own. */
  read(into: Uint8Array, position: number | null): number {
    // Before, since reading wipes out the sign of a mere `touch`; and after, so that no changed byte is handed on.
    this.check();
    const count = readSync(this.fd, into, 0, into.length, position);
    if (position === null) this.streamed += count;
    if (count > 0) this.leastSize = Math.max(this.leastSize, position === null ? this.streamed : position + count);
    this.check();
    return count;
  }

  check(): void {
    const { size, mtimeMs, atimeMs } = fstatSync(this.fd);
    if (size < this.leastSize) throw this.changed('cut');
    if (mtimeMs === this.modified && size === this.size) return;
    // A new time at the first size is a write in place. Once a file has grown, a network drive may just be late with it.
    const mayBeWritten = size === this.sampledSize && atimeMs !== mtimeMs;
    if (!this.samples.equals(this.takeSamples()) || (mayBeWritten && !this.grows())) {
      throw this.changed('rewritten');
    }
    [this.size, this.modified] = [size, mtimeMs];
  }

  private takeSamples(): Buffer {
    const { fd, sampledSize } = this;
    const samples = Buffer.alloc(Math.min(SAMPLES * SAMPLE_SIZE, sampledSize));
    for (let at = 0; at < samples.length; at += SAMPLE_SIZE) {
      const gaps = Math.floor(((sampledSize - samples.length) * at) / SAMPLE_SIZE / (SAMPLES - 1));
      readSync(fd, samples, at, Math.min(SAMPLE_SIZE, samples.length - at), at + gaps);
    }
    return samples;
  }

  private grows(): boolean {
    const pause = new Int32Array(new SharedArrayBuffer(4));
    for (let waited = 0; waited < GROWTH_WAIT_MS; waited++) {
      if (fstatSync(this.fd).size > this.size) return true;
      Atomics.wait(pause, 0, 0, 1);
    }
    return false;
  }

  private changed(how: string): CsvjetError {
    const hint = 'run it again once the program that writes the file has finished';
    return new CsvjetError('io-error', `the file was ${how} while it was being read`, { file: this.name, hint });
  }
}
