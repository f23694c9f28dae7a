const PAGE_SIZE = 65536;

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

type Imports = Record<string, Record<string, (...values: number[]) => unknown>>;

/** The part of the WebAssembly API that is used here. Node's types leave it to the DOM library. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object, imports: Imports): Promise<{ exports: unknown }>;
};

const modules = new Map<string, Promise<object>>();

/**
 * A new instance of a codec from `kernel/built`, whose memory is freed with it. Undefined where WebAssembly or the
 * address space for it is lacking, as under `ulimit -v`.
 */
export async function startCodec<Exports>(base64: string, imports: Imports = {}): Promise<Exports | undefined> {
  try {
    const module = modules.get(base64) ?? WebAssembly.compile(Buffer.from(base64, 'base64'));
    modules.set(base64, module);
    return (await WebAssembly.instantiate(await module, imports)).exports as Exports;
  } catch {
    return undefined;
  }
}

/** Makes a memory hold `size` bytes, and says whether it could. */
export function growTo(memory: Memory, size: number): boolean {
  try {
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE_SIZE));
    return true;
  } catch {
    return false;
  }
}

/** Completes "cannot …" for a codec that did not start. */
export const NO_WEBASSEMBLY = 'it needs WebAssembly, which cannot start here (is `ulimit -v` set?)';
