import { installHost } from '../base/host.js';
import { fileSystem } from './file-system.js';
import { loadYaml } from './yaml.js';

/** Makes Node the platform. */
export function installNodeHost(): void {
  installHost({
    files: fileSystem,
    codecs: async () => (await import('./codecs.js')).codecs,
    checks: async () => (await import('./checks.js')).checks,
    threads: async () => (await import('./threads.js')).threads,
    yaml: loadYaml,
  });
}
