const LONGEST_HOLD_MS = 25;

let lastTurn = Date.now();

/** In a long synchronous job, a promise now and then that lets signals, timers and other work have their turn. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (Date.now() - lastTurn < LONGEST_HOLD_MS) return undefined;
  return new Promise((resolve) =>
    setImmediate(() => {
      lastTurn = Date.now();
      resolve();
    }),
  );
}
