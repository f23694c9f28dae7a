/** Where output goes. */
export interface Sink {
  /** Takes all of `bytes`, which the caller may reuse once the call has settled. One call at a time. */
  write(bytes: Uint8Array): void | Promise<void>;
  /** Writes what is held back, such as a compressor's tail, and ends the sink below. Not called after a failure. */
  end(): void | Promise<void>;
}
