// What a resource of a package, or an entry of a configuration, declares about its table.
import type { Format } from '../../base/format.js';
import type { InputFormat, Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { checkOptions } from '../../engine/options/check.js';
import { formatNamed, formatOfPath } from '../../engine/registry.js';
import { choiceHint } from '../../values/parsers/parser.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { fieldPositions } from '../../values/schema/load.js';
import { readChoice } from '../../values/schema/spelling.js';
import { dialectOptions } from '../../values/schema/table-dialect.js';
import type { Resource } from '../resource.js';
import { blamed, blaming, type Loader } from './loader.js';

const MEDIA_TYPES: Record<string, InputFormat | undefined> = {
  'text/csv': 'csv',
  'application/csv': 'csv',
  'text/tab-separated-values': 'tsv',
  'text/tsv': 'tsv',
  'application/json': 'json',
  'application/jsonl': 'jsonl',
  'application/x-ndjson': 'jsonl',
  'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': 'xlsx',
  'application/vnd.oasis.opendocument.spreadsheet': 'ods',
  'application/vnd.apache.parquet': 'parquet',
};

const mediaType = (node: Descriptor): string => node.optional('mediatype', (type) => type.text().toLowerCase()) ?? '';

/** The format that `format`, or else `mediatype`, names. */
export function declaredFormat(node: Descriptor): Format | undefined {
  const byType = MEDIA_TYPES[mediaType(node).split(';')[0].trim()];
  const byName = node.optional('format', (format) => formatOfPath(`.${format.text()}`));
  return byName ?? (byType && formatNamed(byType));
}

/** The options of a Table Dialect. A fault is blamed on the property that its message names. */
function readDialect(dialect: Descriptor): Options {
  try {
    const options = dialectOptions(dialect.value);
    checkOptions(options);
    return options;
  } catch (error) {
    const key = dialect.keys().find((each) => (error as Error).message.includes(each));
    throw blamed(key === undefined ? dialect : dialect.get(key), error);
  }
}

export interface Declarations extends Pick<Resource, 'name' | 'schema' | 'ignoresCase' | 'itemType'> {
  /** The options for the file with this name. */
  optionsFor(file: string): Options;
}

/** `follow` gives the descriptor that a member is, or that it names. */
export async function readDeclarations(
  node: Descriptor,
  loader: Loader,
  follow: (member: Descriptor) => Descriptor,
  format = declaredFormat(node),
): Promise<Declarations> {
  const dialect = node.optional('dialect', follow);
  const spelling = dialect && readDialect(dialect);
  const charset = node.optional('encoding', (name) => name.text()) ?? /charset="?([\w-]+)/.exec(mediaType(node))?.[1];
  // Python's `utf-8-sig` is UTF-8 with a byte order mark, which is allowed anyway.
  const encoding = format?.traits.includes('text') === false ? undefined : charset?.replace(/[-_ ]?(?:sig|bom)$/i, '');
  blaming(node.get('encoding'), () => checkOptions({ encoding }));
  const written = node.optional('schema', follow);
  const nulls = loader.options.nulls ?? dialect?.optional('nullSequence', (member) => [member.text()]);
  return {
    name: node.optional('name', (name) => name.text()),
    schema: written && (await loader.schema(written, nulls)),
    ignoresCase: dialect?.optional('caseSensitiveHeader', (flag) => !flag.boolean()),
    itemType: dialect?.optional('itemType', (type) => readChoice(type, ['array', 'object'], 'a type of item')),
    optionsFor(file) {
      const named = formatOfPath(file);
      const delimited = named?.traits.includes('delimited') ? named.name : undefined;
      // Packages call tab-separated files `csv` too.
      const from = format?.name === 'csv' ? (delimited ?? 'csv') : (format?.name ?? (dialect && delimited));
      const declared = dialect && ({ declared: 'dialect', skipLines: 0, ...spelling } as const);
      return { ...(from && { from: from as InputFormat }), ...(encoding && { encoding }), ...declared };
    },
  };
}

/** Lets the foreign keys of some resources name each other. One to a table or a field that is not there is refused. */
export function linkResources(resources: readonly Resource[]): void {
  const tables = resources.filter(({ isOpaque }) => !isOpaque);
  const names = tables.flatMap(({ name }) => name ?? []);
  for (const resource of tables) {
    resource.siblings = tables;
    const keys = resource.schema?.tableSchema && resource.schema.node.optional('foreignKeys', (list) => list.items());
    for (const reference of (keys ?? []).map((key) => key.get('reference'))) {
      const wanted = reference.optional('resource', (name) => name.text());
      if (!wanted) continue;
      const target = tables.find(({ name }) => name === wanted);
      const refuse = (message: string, hint?: string) => reference.get('resource').error(message, hint);
      if (!target) throw refuse(`there is no table ${quoted(wanted)}`, names[0] && choiceHint(wanted, names));
      const fields = target.schema?.tableSchema?.fields;
      if (!fields) throw refuse(`the table ${quoted(wanted)} has no Table Schema, so it has no fields to refer to`);
      fieldPositions(reference.get('fields'), fields);
    }
  }
}

export function refuseRepeatedNames(nodes: readonly Descriptor[]): void {
  const names = new Set<string>();
  for (const node of nodes.map((each) => each.get('name')).filter(({ isPresent }) => isPresent)) {
    if (names.has(node.text())) throw node.error(`the name ${quoted(node.text())} is used twice`);
    names.add(node.text());
  }
}
