import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from './paths.js';

const PACKAGE_FOLDER = /^[^\0]*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

export function section(title, text) {
  return `${'='.repeat(80)}\n${title}\n${'='.repeat(80)}\n\n${text.trim()}\n\n`;
}

/** The licence of a package that is published without its text. */
function keptLicence(name) {
  const path = join(import.meta.dirname, 'licences', `${name.replace('@', '').replace('/', '-')}.txt`);
  if (!existsSync(path)) throw new Error(`${name} is bundled, but has no licence file: put its licence in ${path}`);
  return readFileSync(path, 'utf8');
}

function licenceOf(folder) {
  const { name, version, license } = readJson(join(folder, 'package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8'));
  return section(`${name} ${version} (${license})`, texts.join('\n') || keptLicence(name));
}

/** Gathers the licences of the packages that end up in a bundle, which must go wherever the bundle goes. */
export class Licences {
  #folders = new Set();

  plugin = {
    name: 'licences',
    generateBundle: (_options, bundle) => {
      for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
        const [folder] = PACKAGE_FOLDER.exec(id) ?? [];
        if (folder) this.#folders.add(folder);
      }
    },
  };

  /** Notes a package whose code gets into a bundle without being imported. */
  add(folder) {
    this.#folders.add(folder);
  }

  text() {
    return [...this.#folders].sort().map(licenceOf).join('');
  }
}
