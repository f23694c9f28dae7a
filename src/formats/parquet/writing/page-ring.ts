import type { Options } from '../../../base/options.js';
import { loadPagePacker, type PagePacker } from './pack.js';
import type { RawPage } from './pages.js';

/** Enough for a row group of a few columns, so that workers have pages while the next group is read. */
export const SLOTS = 12;
/** A slot takes a body up to this size, and has room for it to grow in packing. */
export const LARGEST_BODY = 1088 * 1024;
const SLOT_SIZE = 1280 * 1024;

const ROLES = ['dictionary', 'indexes', 'plain'] as const;
const [FREE, WAITING, CLAIMED, PACKED] = [0, 1, 2, 3];
/** A slot's words. After those of all slots comes the number of pages so far. */
const [STATE, ROLE, COUNT, SIZE, WORDS] = [0, 1, 2, 3, 4];
const ADDED = SLOTS * WORDS;
const WORDS_SIZE = 256;

/** What a worker is sent. */
export interface PackingTask {
  parquet: 'pack';
  pages: SharedArrayBuffer;
  options: Options;
}

/** Pages in shared memory, which any thread may pack in place. Page number `n` has the slot `n % SLOTS`. */
export class PageRing {
  private readonly words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(WORDS_SIZE + SLOTS * SLOT_SIZE)) {
    this.words = new Int32Array(memory, 0, ADDED + 1);
  }

  get added(): number {
    return Atomics.load(this.words, ADDED);
  }

  /** The next slot must be free. */
  add({ role, slots, body }: RawPage): void {
    const page = this.added;
    this.words.set([ROLES.indexOf(role), slots], wordsOf(page) + ROLE);
    this.fill(page, [body], WAITING);
    Atomics.add(this.words, ADDED, 1);
    Atomics.notify(this.words, ADDED);
  }

  /** False if the page is not waiting: another thread has it. */
  tryPack(page: number, pack: PagePacker): boolean {
    const { words } = this;
    const at = wordsOf(page);
    if (Atomics.compareExchange(words, at + STATE, WAITING, CLAIMED) !== WAITING) return false;
    try {
      this.fill(
        page,
        pack({ role: ROLES[words[at + ROLE]], slots: words[at + COUNT], body: this.content(page) }),
        PACKED,
      );
    } catch (error) {
      // Another thread may have the memory for it.
      Atomics.store(words, at + STATE, WAITING);
      throw error;
    } finally {
      Atomics.notify(words, at + STATE);
    }
    return true;
  }

  /** Frees the slot of a packed page, and returns that, which is valid until the next is added. */
  take(page: number): Uint8Array | undefined {
    const isPacked = Atomics.compareExchange(this.words, wordsOf(page) + STATE, PACKED, FREE) === PACKED;
    return isPacked ? this.content(page) : undefined;
  }

  /** False if the time has run out. */
  waitForPacking(page: number, milliseconds: number): boolean {
    return Atomics.wait(this.words, wordsOf(page) + STATE, CLAIMED, milliseconds) !== 'timed-out';
  }

  waitForMore(added: number): void {
    Atomics.wait(this.words, ADDED, added);
  }

  private content(page: number): Buffer {
    return Buffer.from(this.memory, WORDS_SIZE + (page % SLOTS) * SLOT_SIZE, this.words[wordsOf(page) + SIZE]);
  }

  private fill(page: number, parts: readonly Uint8Array[], state: number): void {
    this.words[wordsOf(page) + SIZE] = parts.reduce((sum, part) => sum + part.length, 0);
    const slot = this.content(page);
    let at = 0;
    // `fill` is a plain copy, where `set` writes shared memory a word at a time.
    for (const part of parts.filter(({ length }) => length > 0)) {
      slot.fill(part, at, at + part.length);
      at += part.length;
    }
    Atomics.store(this.words, wordsOf(page) + STATE, state);
  }
}

const wordsOf = (page: number): number => (page % SLOTS) * WORDS;

/** A worker's whole life: it packs pages, the oldest first, until it is ended. */
export async function servePages({ pages, options }: PackingTask): Promise<never> {
  const [ring, pack] = [new PageRing(pages), await loadPagePacker(options)];
  for (let page = 0; ; page++) {
    ring.waitForMore(page);
    ring.tryPack(page, pack);
  }
}
