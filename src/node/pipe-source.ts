import { readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { ioError, systemCode } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { ByteSource } from '../base/io/source.js';

/**
 * Reads a pipe or a socket, and takes over its descriptor. A `Socket` makes it non-blocking and does the waiting, by
 * fetching a single byte; the bulk is read synchronously, straight into the caller's buffer. A read on the thread
 * pool could not be given up, and would keep the process from exiting while the writer lives.
 */
export function pipeSource(fd: number, name: string): ByteSource {
  const firstByte = Buffer.alloc(1);
  let waiting: { resolve(count: number): void; reject(error: unknown): void } | undefined;
  let ended = false;

  const onread = {
    buffer: firstByte,
    callback(count: number): boolean {
      waiting?.resolve(count);
      return false;
    },
  };
  const socket = new Socket({ fd, writable: false, manualStart: true, onread } as SocketConstructorOpts);
  const finish = (): void => {
    ended = true;
    waiting?.resolve(0);
  };
  socket.on('end', finish).on('error', (error) => waiting?.reject(ioError('read', name, error)));

  /**
   * Adds what the pipe holds now to the `filled` bytes of `into`, and sets `ended` on meeting the end. It reads only
   * once: the writer then refills the pipe while these bytes are parsed, where a loop would have the two take turns.
   */
  function drain(into: Uint8Array, filled: number): number {
    if (ended || filled === into.length) return filled;
    try {
      const count = readSync(fd, into, filled, into.length - filled, null);
      ended = count === 0;
      return filled + count;
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw ioError('read', name, error);
      return filled;
    }
  }

  return {
    async read(into) {
      await yieldToEventLoop();
      const ready = drain(into, 0);
      if (ready > 0 || ended) return ready;
      const count = await new Promise<number>((resolve, reject) => {
        waiting = { resolve, reject };
        socket.resume();
      });
      into[0] = firstByte[0];
      return count === 0 ? 0 : drain(into, 1);
    },
    close() {
      finish();
      socket.destroy();
    },
  };
}
