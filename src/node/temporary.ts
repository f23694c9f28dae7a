const undoSteps = new Set<() => void>();
let onFirstStep: (() => void) | undefined;
let isCatching = false;

/** Registers how to undo unfinished work on disk, and returns the function that withdraws it. */
export function registerUndo(undo: () => void): () => void {
  undoSteps.add(undo);
  isCatching ||= onFirstStep !== undefined;
  onFirstStep?.();
  onFirstStep = undefined;
  return () => undoSteps.delete(undo);
}

/** Calls `listener` once there is something to undo, which is when a program has to start catching signals. */
export function whenUndoIsNeeded(listener: () => void): void {
  onFirstStep = listener;
}

/** Whether that has happened. A caught signal waits for the event loop, so from then on no call may block for long. */
export function signalsAreCaught(): boolean {
  return isCatching;
}

/** Resolves after the handlers of all signals so far. Only the second turn is sure to have polled for them. */
export function heedSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Undoes all unfinished work, the latest first, for a process that is about to die. */
export function undoUnfinished(): void {
  for (const undo of [...undoSteps].reverse()) {
    try {
      undo();
    } catch {
      // The other steps must still run, and there is nobody left to tell.
    }
  }
  undoSteps.clear();
}

export function temporaryName(): string {
  return `.csvjet-${process.pid.toString(36)}-${Math.random().toString(36).slice(2)}.tmp`;
}
