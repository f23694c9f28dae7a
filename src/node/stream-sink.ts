import { finished, type Writable } from 'node:stream';
import { usageError } from '../base/errors.js';
import type { StreamSink } from '../base/host.js';

export function streamSink(writable: object, closes: boolean): StreamSink {
  const stream = writable as Writable;
  let interrupt: ((error: unknown) => void) | undefined;
  let unwatch = (): void => {};
  // A stream that is destroyed never calls back a write that it holds.
  const ended = new Promise<Error | null | undefined>((resolve) => {
    unwatch = finished(stream, { readable: false }, (error) => {
      interrupt?.(error ?? usageError('the destination was ended before all was written'));
      resolve(error);
    });
  });
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        interrupt = reject;
        stream.write(Buffer.from(bytes), (error) => (error ? reject(stream.errored ?? error) : resolve()));
      }),
    async end() {
      if (!closes) return unwatch();
      stream.end();
      const error = await ended;
      if (error) throw error;
    },
    abort(reason) {
      if (closes) stream.destroy(reason instanceof Error ? reason : undefined);
      // The event for an error of the stream's own may be still to come, and must find a listener.
      else if (!stream.errored) unwatch();
    },
  };
}
