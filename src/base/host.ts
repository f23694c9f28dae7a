import type * as Yaml from 'yaml';
import type { HostChecks } from './host-checks.js';
import type { Codecs } from './io/codecs.js';
import type { FileSystem } from './io/file-system.js';
import type { Threads } from './threads.js';

/** All that the engine needs of the platform under it. `src/node` and `src/web` each provide one. */
export interface Host {
  readonly files: FileSystem;
  codecs(): Promise<Codecs>;
  checks(): Promise<HostChecks>;
  threads?(): Promise<Threads>;
  /** The YAML parser. Schemas are read synchronously, and most are JSON, so it is loaded at the first call. */
  yaml(): typeof Yaml;
}

let installed: Host;

/** Each entry point calls this before anything else runs. */
export function installHost(platform: Host): void {
  installed = platform;
}

export function host(): Host {
  return installed;
}
