import type { Options } from '../base/options.js';

const PAGE_SIZE = 65536;

/** Kernels read and write whole vectors, so each region of their memory is followed by this much slack. */
const SLACK = 256;

/** Below this address lie a kernel's own constants. */
const FIRST_ADDRESS = PAGE_SIZE;

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The part of the WebAssembly API that is used here. Node's types leave it to the DOM library. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

const modules = new Map<string, object>();

/** A running WebAssembly module with a memory of its own, which its one owner lays out. */
export class Kernel<Exports> {
  /** The whole memory. `reserve` may replace it, and so empty every view taken before. */
  bytes: Buffer;
  private top = FIRST_ADDRESS;

  private constructor(
    readonly exports: Exports,
    private readonly memory: Memory,
  ) {
    this.bytes = Buffer.from(memory.buffer);
  }

  /** Starts a module from `built/`. Undefined where WebAssembly, SIMD or address space is lacking: use plain code. */
  static start<Exports>(base64: string): Kernel<Exports> | undefined {
    try {
      const module = modules.get(base64) ?? new WebAssembly.Module(Buffer.from(base64, 'base64'));
      modules.set(base64, module);
      const { exports } = new WebAssembly.Instance(module);
      return new Kernel(exports as Exports, exports.memory);
    } catch {
      return undefined;
    }
  }

  /** Sets `size` bytes aside, aligned for vectors, and returns their address. Pages cost memory only once touched. */
  reserve(size: number): number {
    const address = this.top;
    this.top = Math.ceil((address + size + SLACK) / 64) * 64;
    if (this.top > this.bytes.length) {
      this.memory.grow(Math.ceil((this.top - this.bytes.length) / PAGE_SIZE));
      this.bytes = Buffer.from(this.memory.buffer);
    }
    return address;
  }

  words(address: number, count: number): Uint32Array {
    return new Uint32Array(this.bytes.buffer, address, count);
  }
}

/** Below this many bytes, starting a kernel takes longer than the plain code does. */
const KERNEL_THRESHOLD = 4096;

export function wantsKernel({ engine }: Pick<Options, 'engine'>, bytes: number): boolean {
  return engine === undefined ? bytes >= KERNEL_THRESHOLD : engine === 'fast';
}

/** The rows that each fast path has done on this thread. Tests read it, to prove that they compared two paths. */
export const kernelRuns = new Map<string, number>();

export function countWork(path: string, rows: number): void {
  kernelRuns.set(path, (kernelRuns.get(path) ?? 0) + rows);
}
