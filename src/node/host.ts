import { createRequire } from 'node:module';
import { type Host, installHost } from '../base/host.js';
import { fileSystem } from './file-system.js';
import { loadYaml } from './yaml.js';

const require = createRequire(import.meta.url);

/** Makes Node the platform. The command has no use for `streamSink`, and starts sooner without `node:stream`. */
export function installNodeHost(streamSink?: Host['streamSink']): void {
  installHost({
    files: fileSystem,
    codecs: async () => (await import('./codecs.js')).codecs,
    checks: async () => (await import('./checks.js')).checks,
    threads: async () => (await import('./threads.js')).threads,
    yaml: loadYaml,
    codePages: () => require('iconv-lite'),
    charsetDetector: () => require('chardet'),
    streamSink,
  });
}
