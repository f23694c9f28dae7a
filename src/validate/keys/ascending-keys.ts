/** V8 makes an array of up to 64 bytes many times faster than a larger one. */
const FIRST_RUNS = 4;

/** The words of a run: its first key, that key's row, and its length. */
const RUN = 3;
const PAGE_RUNS = 16 * 1024;

/** Keys that came in ascending order, with their rows. Those that count up row by row are one run, of 12 bytes. */
export class AscendingKeys {
  runCount = 0;
  greatest = -1;
  /** All but the last are full. */
  private readonly pages: Uint32Array[] = [];
  private page = new Uint32Array(0);
  /** Where the last run is in `page`, and the row that would lengthen it. */
  private last = -RUN;
  private nextRow = -1;

  /** `key` is above `greatest`. */
  add(key: number, row: number): void {
    if (key !== this.greatest + 1 || row !== this.nextRow) this.startRun(key, row);
    this.page[this.last + 2]++;
    this.greatest = key;
    this.nextRow = row + 1;
  }

  /** The row of a key, or 0. */
  find(key: number): number {
    let [low, high] = [0, this.runCount];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.word(middle, 0) <= key) low = middle;
      else high = middle;
    }
    const distance = high > 0 ? key - this.word(low, 0) : -1;
    return distance >= 0 && distance < this.word(low, 2) ? this.word(low, 1) + distance : 0;
  }

  /** Visits every key, and frees the pages as it goes. It is of no use afterwards. */
  drain(visit: (key: number, row: number) => void): void {
    for (let page = this.pages.pop(); page; page = this.pages.pop()) {
      for (let at = 0; at < page.length; at += RUN)
        for (let step = 0; step < page[at + 2]; step++) visit(page[at] + step, page[at + 1] + step);
    }
  }

  private word(run: number, index: number): number {
    return this.pages[(run / PAGE_RUNS) | 0][RUN * (run % PAGE_RUNS) + index];
  }

  private startRun(key: number, row: number): void {
    const place = this.runCount++ % PAGE_RUNS;
    this.last = RUN * place;
    if (place === 0) this.page = new Uint32Array(RUN * (this.pages.length === 0 ? FIRST_RUNS : PAGE_RUNS));
    else if (this.last === this.page.length) {
      this.page = new Uint32Array(2 * this.last);
      this.page.set(this.pages[0]);
    }
    this.pages[((this.runCount - 1) / PAGE_RUNS) | 0] = this.page;
    this.page[this.last] = key;
    this.page[this.last + 1] = row;
  }
}
