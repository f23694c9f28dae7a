import type { Codecs } from './io/codecs.js';
import type { FileSystem } from './io/file-system.js';

/** All that the engine needs of the platform under it. `src/node` and `src/web` each provide one. */
export interface Host {
  readonly files: FileSystem;
  codecs(): Promise<Codecs>;
}

let installed: Host;

/** Each entry point calls this before anything else runs. */
export function installHost(platform: Host): void {
  installed = platform;
}

export function host(): Host {
  return installed;
}
