import type { Sink } from './sink.js';

const CAPACITY = 256 * 1024;
const LONGEST_HOLD_MS = 10;

/**
 * Joins small writes that follow each other closely, since a pipe delivers its input in small pieces and each write
 * has a fixed cost. The first write after a pause goes straight through, and no bytes are held for long.
 */
export class Gatherer {
  private readonly held = Buffer.allocUnsafeSlow(CAPACITY);
  private size = 0;
  /** Runs from the first write of a burst. */
  private timer?: NodeJS.Timeout;
  /** The write that the timer began. Its failure goes to the next caller. */
  private timedWrite?: Promise<void>;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  /** As `Sink.write`. */
  async write(bytes: Uint8Array): Promise<void> {
    if (this.timer && this.size + bytes.length <= CAPACITY) {
      this.held.set(bytes, this.size);
      this.size += bytes.length;
      return;
    }
    await this.flush();
    await this.sink.write(bytes);
    this.timer = setTimeout(() => {
      this.timedWrite = this.flush();
      this.timedWrite.catch(() => {});
    }, LONGEST_HOLD_MS);
  }

  /** Writes what is held. The sink is then free for other writers. */
  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const bytes = this.held.subarray(0, this.size);
    this.size = 0;
    await this.timedWrite;
    if (bytes.length > 0) await this.sink.write(bytes);
  }
}
