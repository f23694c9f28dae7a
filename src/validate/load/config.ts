// Reads csvjet.yaml. csvjet.schema.json describes the same file to editors.
import { host } from '../../base/host.js';
import { quoted } from '../../base/text.js';
import { formatNamed, INPUT_FORMATS } from '../../engine/registry.js';
import { parseExpression } from '../../values/expression/parse.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { readChoice, refuseUnknownKeys } from '../../values/schema/spelling.js';
import { DIALECT_PROPERTIES } from '../../values/schema/table-dialect.js';
import type { Resource } from '../resource.js';
import type { Rule } from '../table-plan.js';
import { checkCode, joinWeights, WEIGHTS, type Weights, weightsOf } from '../weights.js';
import { linkResources, readDeclarations, refuseRepeatedNames } from './declared.js';
import { findIn, PACKAGE_NAMES } from './folder.js';
import { expandGlobs, pathFrom } from './globs.js';
import { blamed, blaming, isUrl, type Loader } from './loader.js';
import { loadPackage } from './package.js';

export const CONFIG_KEYS = ['$schema', 'tables', 'packages', 'urls', 'baseline', ...WEIGHTS];
export const TABLE_KEYS = ['name', 'files', 'schema', 'together', 'format', 'encoding', 'dialect', 'rules', ...WEIGHTS];

/** One value stands for a list of it. */
const listOf = (node: Descriptor): Descriptor[] =>
  Array.isArray(node.value) ? node.items() : node.isPresent ? [node] : [];

/** An empty value is what is left of a line that was never finished, and would switch a check off. */
function checkKeys(node: Descriptor, known: readonly string[]): void {
  refuseUnknownKeys(node, known);
  const empty = node.keys().find((key) => !node.get(key).isPresent);
  if (empty !== undefined) throw node.get(empty).error('this has no value');
}

function readWeights(node: Descriptor): Weights {
  const codes = (weight: string): string[] =>
    listOf(node.get(weight)).map((code) => {
      blaming(code, () => checkCode(weight, code.text()));
      return code.text();
    });
  return weightsOf(Object.fromEntries(WEIGHTS.map((weight) => [weight, codes(weight)])), (code, first, second) =>
    node.get(second).error(`${code} is under ${first} too`),
  );
}

function readRule(node: Descriptor): Rule {
  const text = node.text();
  return {
    text,
    condition: blaming(node, () => parseExpression(text, 'the rule')),
    blame: (error) => blamed(node, error),
  };
}

function readUrls(node: Descriptor, folder: string): Loader['urls'] {
  return node.keys().map((url) => {
    if (!isUrl(url)) throw node.get(url).error(`${quoted(url)} is not a URL`);
    return [url, pathFrom(folder, node.get(url).text())];
  });
}

async function readTable(node: Descriptor, folder: string, loader: Loader, excluded: string[]): Promise<Resource> {
  checkKeys(node, TABLE_KEYS);
  const follow = (member: Descriptor): Descriptor => {
    if (typeof member.value !== 'string') return member;
    const path = isUrl(member.value) ? loader.requireCopy(member) : pathFrom(folder, member.value);
    if (!host().files.status(path)) throw member.error(`there is no file ${quoted(path)}`);
    return loader.read(path);
  };
  const dialect = node.get('dialect');
  if (dialect.isPresent && typeof dialect.value !== 'string') refuseUnknownKeys(dialect, DIALECT_PROPERTIES);
  const format = node.optional('format', (name) => formatNamed(readChoice(name, INPUT_FORMATS, 'a format')));
  const declarations = await readDeclarations(node, loader, follow, format);
  const paths = expandGlobs(node.get('files'), folder, excluded);
  return {
    ...declarations,
    parts: paths.map((path) => ({ open: () => ({ path }), options: declarations.optionsFor(path) })),
    isTogether: node.optional('together', (flag) => flag.boolean()),
    rules: listOf(node.get('rules')).map(readRule),
    weights: readWeights(node),
  };
}

/** Resources, and the descriptors that say how they are checked. */
export interface Group {
  resources: Resource[];
  descriptors: string[];
}

export interface Config {
  /** One for each entry and each package. */
  groups: Group[];
  /** The files that a glob with `!` takes away. */
  excluded: string[];
  /** Those given at the top. */
  weights: Weights;
}

/**
 * Reads a configuration. One that lists neither tables nor packages is for the package beside it.
 * `only`, the descriptor of a package, takes the place of all that it lists.
 */
export async function loadConfig(file: string, loader: Loader, only?: string): Promise<Config> {
  const root = loader.read(file);
  checkKeys(root, CONFIG_KEYS);
  const folder = host().files.paths.dirname(file);
  const weights = readWeights(root);
  loader.urls = root.optional('urls', (urls) => readUrls(urls, folder)) ?? [];
  const baselinePath = root.optional('baseline', (path) => pathFrom(folder, path.text()));
  const groups: Group[] = [];
  const excluded: string[] = [];
  const add = async (load: () => Promise<Resource[]>): Promise<void> => {
    const before = loader.files.length;
    const resources = await load();
    for (const resource of resources) {
      resource.weights = joinWeights(weights, resource.weights ?? new Map());
      resource.baselinePath = baselinePath;
    }
    groups.push({ resources, descriptors: [file, ...loader.files.slice(before)] });
  };

  const tables = (only === undefined && root.optional('tables', (list) => list.items())) || [];
  refuseRepeatedNames(tables);
  for (const node of tables) await add(async () => [await readTable(node, folder, loader, excluded)]);
  linkResources(groups.flatMap(({ resources }) => resources));

  const listed =
    only === undefined ? root.optional('packages', (globs) => expandGlobs(globs, folder, excluded)) : [only];
  const packages = listed ?? (root.get('tables').isPresent ? [] : findIn(folder, PACKAGE_NAMES).slice(0, 1));
  for (const path of packages) await add(() => loadPackage(path, loader));
  if (groups.length === 0) throw root.get('tables').error('this must list a table, each with its files');
  return { groups, excluded, weights };
}
