import { CsvjetError } from '../../base/errors.js';
import { Events, type Notice } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { type Descriptor, loadDescriptor } from '../../values/schema/descriptor.js';
import { isJsonSchema, readTableSchema } from '../../values/schema/load.js';
import type { TableSchema } from '../../values/schema/schema.js';
import { csvwHint, isCsvw } from '../not-data.js';
import type { ValidationWarning } from '../report.js';
import type { RowSchema } from '../resource.js';

export const isUrl = (text: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(text);

/** A remark on a schema as a warning about the data, whose lines are others. */
function asWarning({ code, message, hint, file, line }: Notice): ValidationWarning {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return { code, message: place + message, hint, count: 1 };
}

/** Checks the patterns and the JSON Schemas too, so that no fault in the schema waits for the data. */
async function readWholeSchema(node: Descriptor, events: Events, nulls: readonly string[]): Promise<TableSchema> {
  const schema = readTableSchema(node, events);
  for (const [index, field] of schema.fields.entries()) {
    field.missingValues = field.missingValues.concat(nulls);
    const { pattern, jsonSchema } = field.constraints;
    const written = node.get('fields').get(index).get('constraints');
    if (pattern !== undefined) (await import('../patterns/pattern.js')).checkPattern(written.get('pattern'), 'xml');
    if (jsonSchema !== undefined) {
      (await import('../json-schema/compile.js')).compileJsonSchema(written.get('jsonSchema'), events);
    }
  }
  return schema;
}

/** Reads the descriptors of one run. */
export class Loader {
  /** The path of each file that has been read. */
  readonly files: string[] = [];
  /** Pairs of a URL, or of the start of several that ends in a slash, and the path that stands for it. */
  urls: readonly (readonly [string, string])[] = [];

  constructor(
    readonly options: Options,
    readonly events: Events,
    /** Descriptors that stand in for the files at their paths, as a draft does before it is saved. */
    private readonly unsaved: ReadonlyMap<string, object> = new Map(),
  ) {}

  read(pathOrValue: string | object): Descriptor {
    if (typeof pathOrValue === 'string') this.files.push(pathOrValue);
    const node = loadDescriptor((typeof pathOrValue === 'string' && this.unsaved.get(pathOrValue)) || pathOrValue);
    if (isCsvw(node.value)) throw node.error('this is a CSVW descriptor', csvwHint());
    return node;
  }

  /** The local copy of what a URL names, if there is one. No URL can lead out of the folder that it is mapped to. */
  localCopy(url: string): string | undefined {
    const [prefix, path] =
      this.urls.find(([known]) => known === url) ??
      this.urls
        .filter(([known]) => known.endsWith('/') && url.startsWith(known))
        .sort(([a], [b]) => b.length - a.length)[0] ??
      [];
    if (prefix === undefined || path === undefined) return undefined;
    const rest = url.slice(prefix.length);
    return rest.split(/[\\/]/).includes('..') ? undefined : rest ? host().files.paths.join(path, rest) : path;
  }

  /** The same for a URL that is needed. */
  requireCopy(node: Descriptor): string {
    const url = node.text();
    const path = this.localCopy(url);
    if (path !== undefined) return path;
    const hint = `download it, and in csvjet.yaml add urls: { ${JSON.stringify(url)}: PATH }`;
    throw node.error(`${quoted(url)} is a URL, and csvjet opens no network connection`, hint);
  }

  /** A Table Schema, or a JSON Schema for one row. `nulls` mean no value, besides what the schema says. */
  async schema(node: Descriptor, nulls: readonly string[] = []): Promise<RowSchema> {
    const warnings: ValidationWarning[] = [];
    const events = new Events({ notice: (notice) => warnings.push(asWarning(notice)) });
    if (!isJsonSchema(node)) return { node, warnings, tableSchema: await readWholeSchema(node, events, nulls) };
    return { node, warnings, planner: (await import('../json-schema/rows.js')).jsonSchemaPlanner(node, events, nulls) };
  }
}

/** An error of a part that knows nothing of descriptors, at the place in one that caused it. */
export const blamed = (node: Descriptor, error: unknown): unknown =>
  error instanceof CsvjetError && error.code !== 'schema-error' ? node.error(error.message, error.hint) : error;

export function blaming<T>(node: Descriptor, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw blamed(node, error);
  }
}
