import { fstatSync, write } from 'node:fs';
import { ioError, systemCode } from '../base/errors.js';
import type { Sink } from '../base/io/sink.js';
import { descriptorSink } from './descriptor-sink.js';
import { signalsAreCaught } from './temporary.js';

/**
 * Writes to a descriptor whose reader may stall. If signals are being caught by now, the thread pool does the waiting,
 * so that they are still obeyed. Otherwise this is a plain `descriptorSink`, which is faster.
 */
export function interruptibleSink(fd: number, name: string): Sink {
  const plain = descriptorSink(fd, name);
  if (!signalsAreCaught() || fstatSync(fd).isFile()) return plain;
  const writeAside = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) =>
      write(fd, bytes, (error, count) => {
        if (!error) resolve(count < bytes.length ? writeAside(bytes.subarray(count)) : undefined);
        else if (systemCode(error) === 'EAGAIN') resolve(waitForRoom(bytes));
        else reject(ioError('write', name, error));
      }),
    );
  // A descriptor that says EAGAIN does not block.
  const waitForRoom = async (bytes: Uint8Array): Promise<void> => plain.write(bytes);
  return { ...plain, write: writeAside };
}
