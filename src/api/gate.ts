/** Holds up whoever waits at it until it is next opened. Waiters check for themselves what has changed. */
export class Gate {
  private opening?: Promise<void>;
  private release?: () => void;

  wait(): Promise<void> {
    this.opening ??= new Promise((resolve) => {
      this.release = resolve;
    });
    return this.opening;
  }

  open(): void {
    this.opening = undefined;
    this.release?.();
  }
}
