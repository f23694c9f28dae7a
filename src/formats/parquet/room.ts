import type { Kernel } from '../../kernel/kernel.js';

/** The last region of a kernel's memory, which can therefore grow in place. */
export class Room {
  readonly start: number;
  private size = 0;

  constructor(private readonly kernel: Kernel<unknown>) {
    this.start = kernel.reserve(0);
  }

  /** The region, with at least `size` bytes. If it has to grow, earlier views of the kernel's memory are emptied. */
  fit(size: number): Buffer {
    if (size > this.size) this.size = this.kernel.reserve(size - this.size) - this.start + size - this.size;
    return this.kernel.bytes.subarray(this.start, this.start + this.size);
  }
}
