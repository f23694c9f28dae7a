import { host } from '../../base/host.js';
import { HASH_ALGORITHMS, type Hasher } from '../../base/host-checks.js';
import { plural, quoted } from '../../base/text.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import type { Finding, ValidationWarning } from '../report.js';
import type { Resource } from '../resource.js';

async function hashFiles(paths: readonly string[], hasher: Hasher, signal?: AbortSignal): Promise<string> {
  const chunk = new Uint8Array(256 * 1024);
  for (const path of paths) {
    const { source } = await host().files.open({ path });
    try {
      for (let count = await source.read(chunk); count > 0; count = await source.read(chunk)) {
        signal?.throwIfAborted();
        hasher.update(chunk.subarray(0, count));
      }
    } finally {
      await source.close();
    }
  }
  return hasher.digest();
}

/** The check of a resource's `bytes` and `hash` against its files as they are stored, one after the other. */
export function integrityCheck(node: Descriptor, paths: readonly string[], signal?: AbortSignal): Resource['verify'] {
  const bytes = node.optional('bytes', (count) => count.count());
  const hash = node.optional('hash', (text) => text.text()) ?? '';
  const [, name = 'md5', expected] = /^(?:([^:]*):)?(.*)$/s.exec(hash.toLowerCase()) ?? [];
  const algorithm = HASH_ALGORITHMS.find((known) => known === name.replace('-', ''));
  return async () => {
    const errors: Finding[] = [];
    const warnings: ValidationWarning[] = [];
    const unchecked = (what: string, reason: string): void =>
      void warnings.push({ code: 'unchecked-hash', message: `${what} was not checked: ${reason}`, count: 1 });
    if (paths.length === 0) {
      if (bytes !== undefined || hash) unchecked(hash ? 'the hash' : 'the size', 'the data is not in a local file');
      return { errors, warnings };
    }
    const size = paths.reduce((sum, path) => sum + (host().files.status(path)?.size ?? 0), 0);
    if (bytes !== undefined && bytes !== size) {
      errors.push({
        code: 'byte-count',
        message: `the data has ${plural(size, 'byte')}, and the package declares ${bytes}`,
      });
    }
    if (hash && !algorithm) unchecked('the hash', `${quoted(name)} is none of ${HASH_ALGORITHMS.join(', ')}`);
    const actual = hash && algorithm && (await hashFiles(paths, (await host().checks()).hasher(algorithm), signal));
    if (actual && actual !== expected) {
      errors.push({
        code: 'hash-count',
        message: `the ${algorithm} hash is ${actual}, and the package declares ${expected}`,
      });
    }
    return { errors, warnings };
  };
}
