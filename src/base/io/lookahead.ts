import { grownBuffer } from '../bytes.js';
import type { Pace } from './pace.js';
import type { ByteSource } from './source.js';

const STEP = 1024 * 1024;
const SHORT_STEP = 64 * 1024;

/** A store that its owner has given up. The collector would let the samples of a hundred files pile up. */
let spare: Buffer | undefined;

/** A source whose next bytes can be looked at before they are read. Past those, reads go straight to the upstream. */
export class Lookahead implements ByteSource {
  /** Whether the upstream has ended, so that `bytes` is all that is left. */
  ended = false;
  private store: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private pending?: Promise<void>;

  constructor(
    private readonly upstream: ByteSource,
    readonly pace?: Pace,
  ) {}

  /** The bytes that have been fetched and not yet read. Valid until the next call. */
  get bytes(): Buffer {
    return this.store.subarray(this.start, this.end);
  }

  /**
   * Fetches until `size` bytes are at hand or the upstream ends, and returns the first `size`. If a live input pauses
   * while `suffices` holds for what has come, it returns that.
   */
  async fill(size: number, suffices?: (bytes: Buffer) => boolean): Promise<Buffer> {
    while (this.end - this.start < size && !this.ended) {
      this.pending ??= this.fetch(Math.min(size - (this.end - this.start), STEP));
      const { pending } = this;
      if (suffices && (await this.pace?.stalls(pending)) && suffices(this.bytes)) break;
      await pending;
      this.pending = undefined;
    }
    return this.bytes.subarray(0, size);
  }

  /** Fetches whatever the upstream has next, and returns false if it has ended. */
  async fetchMore(): Promise<boolean> {
    if (this.ended) return false;
    this.pending ??= this.fetch(SHORT_STEP);
    await this.pending;
    this.pending = undefined;
    return !this.ended;
  }

  /** Passes over `count` of the bytes at hand. */
  skip(count: number): void {
    this.start = Math.min(this.start + count, this.end);
  }

  /** Puts bytes back in front of the unread ones. */
  unread(bytes: Uint8Array): void {
    this.store = Buffer.concat([bytes, this.bytes]);
    [this.start, this.end] = [0, this.store.length];
  }

  read(into: Uint8Array): number | Promise<number> {
    if (this.start < this.end) {
      const count = this.store.copy(into, 0, this.start, this.end);
      this.start += count;
      return count;
    }
    if (this.pending) return this.readFetched(into);
    return this.ended ? 0 : this.upstream.read(into);
  }

  close(): void | Promise<void> {
    return this.upstream.close();
  }

  /** Lets another source have the store. Only for a closed source, of whose `bytes` nobody has kept a view. */
  recycle(): void {
    if (!this.pending && this.store.length > SHORT_STEP && this.store.length <= STEP) spare = this.store;
    [this.store, this.start, this.end] = [Buffer.alloc(0), 0, 0];
  }

  private async readFetched(into: Uint8Array): Promise<number> {
    await this.pending;
    this.pending = undefined;
    return this.read(into);
  }

  private async fetch(count: number): Promise<void> {
    if (this.start === this.end) this.start = this.end = 0;
    if (this.start > 0 && this.end + count > this.store.length) {
      // The bytes that have been read are left behind, so that a store that is never quite empty does not grow for ever.
      this.store = this.bytes;
      [this.start, this.end] = [0, this.store.length];
    }
    if (spare && count > SHORT_STEP && this.end + count > this.store.length && this.end + count <= spare.length) {
      this.store.copy(spare, 0, 0, this.end);
      [this.store, spare] = [spare, undefined];
    }
    const store = grownBuffer(this.store, this.end, this.end + count);
    const space = store.subarray(this.end, this.end + count);
    this.store = store;
    const fetched = await this.upstream.read(space);
    // `unread` replaces the store, and may have done so meanwhile.
    if (this.store !== store) this.store = Buffer.concat([this.store, space.subarray(0, fetched)]);
    this.end += fetched;
    this.ended = fetched === 0;
  }
}
