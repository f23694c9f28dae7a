import { join } from 'node:path';
import { readJson, root } from './paths.js';

export const manifest = readJson(join(root, 'package.json'));

/**
 * Whether `id` names one of `dependencies`, or a file in one. These load on demand, and any other package is bundled:
 * those that most runs need, to save the time of finding them, and those that are only ES modules, which Node 22
 * cannot `require` before 22.12.
 */
export function isDependency(id) {
  return Object.keys(manifest.dependencies).some((name) => id === name || id.startsWith(`${name}/`));
}
