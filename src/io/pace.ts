const PAUSE_MS = 500;

/** Watches a live input, so that stages which gather a sample can stop waiting when it pauses. */
export class Pace {
  private lastArrival = Date.now();

  /** Notes that bytes have just come. */
  touch(): void {
    this.lastArrival = Date.now();
  }

  /** Waits for `pending`, and resolves to true if the input has been silent for half a second before it settles. */
  stalls(pending: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout;
      const wait = (): void => {
        const seen = this.lastArrival;
        // The check runs after the event loop has polled, so bytes that came while it was busy still count.
        const check = (): void => (this.lastArrival === seen ? resolve(true) : wait());
        timer = setTimeout(() => setImmediate(check), Math.max(seen + PAUSE_MS - Date.now(), 20));
      };
      const settle = (): void => {
        clearTimeout(timer);
        resolve(false);
      };
      wait();
      pending.then(settle, settle);
    });
  }
}
