// Finds imports from a folder that is not below the importer, and uses of the platform outside the hosts.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { ROOT as root } from './cli.js';

/** Lowest first. Folders on one line may not import each other, so there can be no circle. */
const LAYERS = [
  ['src/base'],
  ['src/kernel'],
  ['src/compression', 'src/encoding', 'src/layout', 'src/values'],
  ['src/keys'],
  ['src/spill'],
  ['src/formats/csv'],
  ['src/formats/common'],
  ['src/formats/workbook'],
  ['src/formats/*', 'src/steps'],
  ['src/engine'],
  ['src/reports'],
  ['src/sniff', 'src/validate', 'src/diff'],
  ['src/api'],
  ['src/node', 'src/web', 'src/core'],
  ['commands'],
];

/** The commands reach the engine through these alone. */
const OPEN_TO_COMMANDS = ['src/api', 'src/base', 'src/node'];
const ON_NODE = ['src/node', 'commands'];

/** The browser's stand-in for `Buffer` has this module's names. */
const PORTABLE = 'node:buffer';

const folderOf = (path) => /^(?:src\/formats\/[^/]+|src\/[^/]+|commands)(?=\/)/.exec(path)?.[0];

const withoutComments = (source) => source.replace(/^\s*(?:\/\/|\/?\*).*$/gm, '');
const importsOf = (code) =>
  Array.from(code.matchAll(/\b(?:from |import ?\(?|require\()'([^']+)'/g), ([, name]) => name);

function layerOf(folder) {
  const layer = LAYERS.findIndex((names) => names.includes(folder));
  return layer < 0 && folder?.startsWith('src/formats/')
    ? LAYERS.findIndex((names) => names.includes('src/formats/*'))
    : layer;
}

/** What is wrong in one file. Imports of types and `import()` count as any other. */
export function faultsIn(path, source) {
  const folder = folderOf(path);
  if (layerOf(folder) < 0) return [`${path}: it is in no layer`];
  const code = withoutComments(source);
  const isOnNode = ON_NODE.includes(folder);
  const faults = !isOnNode && /(?<![\w.'`/-])process\.\w/.test(code) ? [`${path}: only a host may use process`] : [];
  for (const name of importsOf(code)) {
    if (name.startsWith('node:') && name !== PORTABLE && !isOnNode)
      faults.push(`${path}: only a host may import ${name}`);
    const target = name.startsWith('.') ? folderOf(join(dirname(path), name).replaceAll(sep, '/')) : folder;
    const isAllowed =
      folder === 'commands'
        ? OPEN_TO_COMMANDS.includes(target)
        : layerOf(target) >= 0 && layerOf(target) < layerOf(folder);
    if (target !== folder && !isAllowed) faults.push(`${path}: it may not import ${name}`);
  }
  return faults;
}

/** The text of each source file, by its path from the root. */
export function sourceFiles() {
  const files = ['src', 'commands'].flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((name) => join(root, top, name)),
  );
  return new Map(
    files
      .filter((file) => file.endsWith('.ts'))
      .map((file) => [relative(root, file).replaceAll(sep, '/'), readFileSync(file, 'utf8')]),
  );
}

export const faultsInSource = () => [...sourceFiles()].flatMap(([path, source]) => faultsIn(path, source));

/** The sets of files in which each imports every other, directly or not. Types and `import()` count here too. */
export function circlesIn(files) {
  const pathOf = (from, name) => join(dirname(from), name).replaceAll(sep, '/').replace(/\.js$/, '.ts');
  const imports = new Map(
    Array.from(files, ([path, source]) => [path, importsOf(withoutComments(source)).map((name) => pathOf(path, name))]),
  );
  const reached = new Map();
  for (const [path, direct] of imports) {
    const all = new Set(direct);
    for (const each of all) for (const next of imports.get(each) ?? []) all.add(next);
    reached.set(path, all);
  }
  const circleOf = (path) => [...reached.get(path)].filter((other) => reached.get(other)?.has(path)).sort();
  return [...files.keys()].flatMap((path) => (circleOf(path)[0] === path ? [circleOf(path)] : []));
}
