import { CsvjetError, isDataFault, usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { host } from '../base/host.js';
import { bytesSource } from '../base/io/source.js';
import type { InputFormat, InputOptions, Options } from '../base/options.js';
import { quoted } from '../base/text.js';
import { openSource } from '../engine/open.js';
import { checkOptions } from '../engine/options/check.js';
import { FORMATS, formatOfPath } from '../engine/registry.js';
import { choiceHint } from '../values/parsers/parser.js';
import { type Descriptor, loadDescriptor } from '../values/schema/descriptor.js';
import { fieldPositions } from '../values/schema/load.js';
import { refuseMisspeltKeys } from '../values/schema/spelling.js';
import { dialectOptions } from '../values/schema/table-dialect.js';
import type { ValidationReport, ValidationSettings } from './report.js';
import { type Part, partOptions, type Resource, validateResource } from './resource.js';
import { readWholeSchema } from './table-schema.js';
import { validateEach } from './validate.js';

const DESCRIPTOR_NAMES = ['datapackage.json', 'datapackage.yaml', 'datapackage.yml'];
/** Formats that hold a table even if the package gives no schema; JSON or HTML may be anything. */
const ALWAYS_TABLES = ['csv', 'tsv', 'xlsx', 'parquet'];

/** The file that a path in the package names. It must lie in the package's folder, also once links are followed. */
function resolvePath(node: Descriptor, folder: string): string {
  const { files } = host();
  const { isAbsolute, join, relative, sep } = files.paths;
  const written = node.text();
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(written)) {
    const hint = "download the file into the package's folder";
    throw node.error(`${quoted(written)} is a URL, and csvjet opens no network connection`, hint);
  }
  const outside = () => node.error(`${quoted(written)} leads outside the package's folder`, 'move the file into it');
  if (isAbsolute(written) || /^[a-z]:[\\/]/i.test(written) || written.split(/[\\/]/).includes('..')) throw outside();
  const path = join(folder, written);
  files.checkReadable(path);
  const way = relative(files.realPath(folder), files.realPath(path));
  if (isAbsolute(way) || way.split(sep)[0] === '..') throw outside();
  return path;
}

/** A schema or a dialect: the member itself, or the file that it names. */
function follow(node: Descriptor, folder: string): Descriptor {
  return typeof node.value === 'string' ? loadDescriptor(resolvePath(node, folder)) : node;
}

const pathsOf = (node: Descriptor): Descriptor[] => (Array.isArray(node.value) ? node.items() : [node]);

function declaredFormat(node: Descriptor): InputFormat | undefined {
  const word = node.optional('format', (format) => format.text().toLowerCase());
  return FORMATS.find(({ name, reader }) => reader && name === word)?.name as InputFormat | undefined;
}

function isTable(node: Descriptor): boolean {
  refuseMisspeltKeys(node, ['path', 'schema', 'dialect', 'encoding'], ['$schema', 'scheme']);
  if (node.get('schema').isPresent || node.get('dialect').isPresent) return true;
  if (node.get('type').value === 'table' || /tabular/.test(String(node.get('profile').value))) return true;
  const format = declaredFormat(node) ?? formatOfPath(String(pathsOf(node.get('path'))[0]?.value))?.name;
  return ALWAYS_TABLES.includes(format ?? '');
}

function readOptions(node: Descriptor, dialect: Descriptor | undefined): InputOptions {
  const from = declaredFormat(node);
  const encoding = node.optional('encoding', (name) => name.text());
  try {
    // Packages call tab-separated files `csv` too, so that word is left to detection.
    const options = { ...(from && from !== 'csv' && { from }), ...(encoding && { encoding }) };
    const all = { ...options, ...(dialect && dialectOptions(dialect.value)) };
    checkOptions(all);
    return all;
  } catch (error) {
    throw error instanceof CsvjetError ? (dialect ?? node).error(error.message, error.hint) : error;
  }
}

async function headerOf(part: Part, options: Options, events: Events): Promise<readonly string[] | undefined> {
  try {
    const { table } = await openSource(part.open(), partOptions(part, options), events.muted());
    await table.close();
    return table.hasHeader ? table.header : undefined;
  } catch (error) {
    if (error instanceof CsvjetError && isDataFault(error)) return undefined;
    throw error;
  }
}

async function readParts(
  node: Descriptor,
  folder: string,
  options: InputOptions,
  given: Options,
  events: Events,
): Promise<Part[]> {
  const data = node.get('data');
  if (data.isPresent) {
    const isText = typeof data.value === 'string';
    const bytes = Buffer.from(isText ? data.text() : data.json());
    const name = `${node.file}#${node.optional('name', (member) => member.text()) ?? node.place}`;
    const open = () => ({ name, source: bytesSource(bytes) });
    return [{ open, options: isText ? options : { header: options.header, from: 'json' } }];
  }
  const paths = pathsOf(node.get('path')).map((path) => resolvePath(path, folder));
  if (paths.length === 0) throw node.get('path').error('this must name a file');
  const parts: Part[] = paths.map((path) => ({ open: () => ({ path }), options }));
  // The parts after the first may repeat its header or leave it out.
  const names = parts.length > 1 ? await headerOf(parts[0], given, events) : undefined;
  for (const part of names ? parts.slice(1) : []) {
    const labels = await headerOf(part, given, events);
    if (labels?.some((label, column) => label === names?.[column]) || labels?.length !== names?.length) continue;
    part.options = { ...options, header: false, headerRows: undefined, skipLines: 0, names };
  }
  return parts;
}

async function readResource(node: Descriptor, folder: string, options: Options, events: Events) {
  const dialect = node.optional('dialect', (member) => follow(member, folder));
  const written = node.optional('schema', (member) => follow(member, folder));
  const nullSequence = dialect?.optional('nullSequence', (member) => [member.text()]);
  const schema = written && (await readWholeSchema(written, events, options.nulls ?? nullSequence));
  const parts = await readParts(node, folder, readOptions(node, dialect), options, events);
  return { name: node.optional('name', (name) => name.text()), parts, schema, written };
}

/** Refuses a foreign key to a table or a field that the package does not have. */
function checkReferences(schema: Descriptor, resources: readonly Resource[]): void {
  for (const key of schema.optional('foreignKeys', (keys) => keys.items()) ?? []) {
    const reference = key.get('reference');
    const wanted = reference.optional('resource', (name) => name.text());
    if (!wanted) continue;
    const [target, twin] = resources.filter(({ name }) => name === wanted);
    const names = resources.flatMap(({ name }) => name ?? []);
    const refuse = (message: string, hint?: string) => reference.get('resource').error(message, hint);
    if (!target) throw refuse(`there is no table ${quoted(wanted)}`, names[0] && choiceHint(wanted, names));
    if (twin) throw refuse(`more than one table is named ${quoted(wanted)}`);
    if (!target.schema) throw refuse(`the table ${quoted(wanted)} has no schema, so it has no fields to refer to`);
    fieldPositions(reference.get('fields'), target.schema.fields);
  }
}

/** Validates every table of a Data Package, given its descriptor's path or its folder. See `validateInputs`. */
export async function validatePackage(
  path: string,
  options: Options,
  events: Events,
  settings: ValidationSettings = {},
): Promise<ValidationReport> {
  if (settings.schema !== undefined) throw usageError('--package and --schema contradict each other');
  checkOptions(options);
  const { files } = host();
  const { dirname, join } = files.paths;
  const isFolder = files.status(path)?.kind === 'folder';
  const candidates = isFolder ? DESCRIPTOR_NAMES.map((name) => join(path, name)) : [path];
  const file = candidates.find(files.status) ?? candidates[0];
  const list = loadDescriptor(file).get('resources');
  const resources: Awaited<ReturnType<typeof readResource>>[] = [];
  for (const node of list.items().filter(isTable))
    resources.push(await readResource(node, dirname(file), options, events));
  if (resources.length === 0) throw list.error('the package has no tables');
  for (const { written } of resources) if (written) checkReferences(written, resources);
  return validateEach(
    resources,
    (resource) => validateResource(resource, resources, options, events, settings),
    settings,
  );
}
