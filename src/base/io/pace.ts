const PAUSE_MS = 500;

/** An input that trickles may never pause, so a sample is also given up after this much waiting in all. */
const PATIENCE_MS = 2000;

/** Watches a live input, so that stages which gather a sample can stop waiting when it pauses. */
export class Pace {
  private lastArrival = Date.now();
  /** The time spent waiting since the first bytes came. */
  private waited?: number;

  /** Notes that bytes have just come. */
  touch(): void {
    this.lastArrival = Date.now();
  }

  /** Waits for `pending`, and resolves to true if the input has been silent for half a second before it settles. */
  stalls(pending: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve) => {
      const start = Date.now();
      const patienceEnd = start + PATIENCE_MS - (this.waited ?? 0);
      let timer: NodeJS.Timeout;
      const wait = (): void => {
        const seen = this.lastArrival;
        // The check runs after the event loop has polled, so bytes that came while it was busy still count.
        const check = (): void => (this.lastArrival === seen || Date.now() >= patienceEnd ? resolve(true) : wait());
        timer = setTimeout(
          () => setImmediate(check),
          Math.max(Math.min(seen + PAUSE_MS, patienceEnd) - Date.now(), 20),
        );
      };
      const settle = (): void => {
        clearTimeout(timer);
        this.waited = this.waited === undefined ? 0 : this.waited + Date.now() - start;
        resolve(false);
      };
      wait();
      pending.then(settle, settle);
    });
  }
}
