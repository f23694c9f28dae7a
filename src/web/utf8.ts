// Stand-ins for the checks of text in `node:buffer`.
import wasm from '../kernel/built/utf8.js';
import { countWork, Kernel } from '../kernel/kernel.js';

type Check = 'isAscii' | 'isUtf8';

/** See kernel/assembly/utf8.ts. */
type Utf8Exports = Record<Check, (from: number, end: number) => boolean>;

/** Shorter text is not worth copying to the kernel, which takes this much at a time. */
const SHORTEST = 512;
const PIECE_SIZE = 64 * 1024;
/** The bytes before a piece that its first ones are judged by, and the zeros after it that the kernel reads. */
const [CONTEXT, PADDING] = [3, 64];

const strictDecoder = new TextDecoder('utf-8', { fatal: true });

/** Null once it is known that there is none. */
let kernel: Kernel<Utf8Exports> | null | undefined;
let pieceAt = 0;

/** Undefined if it is left to plain code. */
function checkInKernel(check: Check, bytes: Uint8Array): boolean | undefined {
  if (bytes.length < SHORTEST) return undefined;
  if (kernel === undefined) {
    kernel = Kernel.start<Utf8Exports>(wasm) ?? null;
    pieceAt = (kernel?.reserve(PIECE_SIZE + PADDING) ?? 0) + CONTEXT;
  }
  if (!kernel) return undefined;
  countWork('utf8', 1);
  const memory = new Uint8Array(kernel.bytes.buffer).fill(0, pieceAt - CONTEXT, pieceAt);
  // The last piece is not full, so a character that is cut short meets the zeros.
  for (let start = 0; start <= bytes.length; start += PIECE_SIZE) {
    const size = Math.min(PIECE_SIZE, bytes.length - start);
    memory.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, size), pieceAt);
    memory.fill(0, pieceAt + size, pieceAt + size + PADDING);
    if (!kernel.exports[check](pieceAt, pieceAt + Math.min(size + 1, PIECE_SIZE))) return false;
    memory.copyWithin(pieceAt - CONTEXT, pieceAt + size - CONTEXT, pieceAt + size);
  }
  return true;
}

export function isAsciiBetween(bytes: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= bytes[at];
  return bits < 0x80;
}

export function isAscii(bytes: Uint8Array): boolean {
  return checkInKernel('isAscii', bytes) ?? isAsciiBetween(bytes, 0, bytes.length);
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    return checkInKernel('isUtf8', bytes) ?? (isAscii(bytes) || strictDecoder.decode(bytes) !== undefined);
  } catch {
    return false;
  }
}
