import { CsvjetError, ioError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { excerptAt, quoted } from '../../base/text.js';
import { isObject, mapJsonScalars } from '../parsers/json.js';

/** The yaml package allows 100 uses of an anchor by default, and a wide table has more fields than that. */
const YAML_VALUES = { maxAliasCount: 10_000 };

type Path = readonly (string | number)[];

interface Source {
  file?: string;
  text?: string;
}

function sourceError({ file, text }: Source, at: number | undefined, message: string, hint?: string): CsvjetError {
  if (text === undefined || at === undefined) return new CsvjetError('schema-error', message, { file, hint });
  const before = text.slice(0, at);
  const excerpt = excerptAt(Buffer.from(text), Buffer.byteLength(before));
  return new CsvjetError('schema-error', message, { file, line: before.split('\n').length, excerpt, hint });
}

/** A value in a schema or a package, which knows its place there and so can be blamed. An absent one is undefined. */
export class Descriptor {
  /** `spelling` has the shape of `value`, with each number as the text that the file has for it. */
  constructor(
    readonly value: unknown,
    private readonly source: Source = {},
    private readonly spelling: unknown = value,
    private readonly path: Path = [],
  ) {}

  get file(): string | undefined {
    return this.source.file;
  }

  /** Null counts as absent: YAML gives it for a key with nothing after it. */
  get isPresent(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** As in `fields[2].type`. */
  get place(): string {
    return this.path
      .map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step))
      .join('');
  }

  get(key: string | number): Descriptor {
    const member = (parent: unknown): unknown =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
        ? Reflect.get(parent, key)
        : undefined;
    return new Descriptor(member(this.value), this.source, member(this.spelling), [...this.path, key]);
  }

  /** The member `key` as `read` takes it, if it is present. */
  optional<T>(key: string, read: (member: Descriptor) => T): T | undefined {
    const member = this.get(key);
    return member.isPresent ? read(member) : undefined;
  }

  keys(): string[] {
    if (!isObject(this.value)) throw this.mustBe('an object');
    return Object.keys(this.value);
  }

  items(): Descriptor[] {
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    return this.value.map((_, index) => this.get(index));
  }

  /** A string; or a number or a boolean as it was written, since YAML makes it easy to forget the quotes. */
  text(): string {
    if (!['string', 'number', 'bigint', 'boolean'].includes(typeof this.value)) throw this.mustBe('a string');
    return String(this.spelling);
  }

  /** A number or a bigint as a JSON number, with every digit that the file gave it. */
  digits(): string {
    const written = this.text();
    return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(written) ? written : String(this.value);
  }

  boolean(): boolean {
    if (typeof this.value !== 'boolean') throw this.mustBe('true or false');
    return this.value;
  }

  count(): number {
    const count = typeof this.value === 'string' && /^\d+$/.test(this.value) ? Number(this.value) : this.value;
    if (typeof count !== 'number' || !Number.isInteger(count) || count < 0) throw this.mustBe('a whole number');
    return count;
  }

  /** The value as compact JSON, with every digit of its numbers. */
  json(): string {
    const { value } = this;
    if (Array.isArray(value)) return `[${this.items().map((item) => item.json())}]`;
    if (isObject(value)) return `{${this.keys().map((key) => `${JSON.stringify(key)}:${this.get(key).json()}`)}}`;
    return typeof value === 'number' || typeof value === 'bigint' ? this.digits() : (JSON.stringify(value) ?? 'null');
  }

  mustBe(expected: string): CsvjetError {
    if (this.value === undefined) return this.error(`this is missing: it must be ${expected}`);
    const { value } = this;
    const shown = Array.isArray(value) ? 'a list' : isObject(value) ? 'an object' : String(value);
    return this.error(`this must be ${expected}, not ${typeof value === 'string' ? quoted(value) : shown}`);
  }

  error(message: string, hint?: string): CsvjetError {
    return sourceError(this.source, this.offset(), this.path.length > 0 ? `${this.place}: ${message}` : message, hint);
  }

  /** Where the value, or else the nearest one around it, starts in the file. YAML's parser reads JSON too. */
  private offset(): number | undefined {
    if (this.source.text === undefined) return undefined;
    const yaml = host().yaml();
    const document = yaml.parseDocument(this.source.text, { uniqueKeys: false });
    for (let depth = this.path.length; depth > 0; depth--) {
      const path = this.path.slice(0, depth);
      const [parent, node] = [path.slice(0, -1), path].map((steps) => document.getIn(steps, true));
      if (yaml.isScalar(node) && node.value !== null) return node.range?.[0];
      // A list or an object may start on a later line than its key.
      const pair = yaml.isMap(parent) ? parent.items.find(({ key }) => String(key) === path.at(-1)) : undefined;
      const start = pair?.key ?? node;
      if (yaml.isNode(start)) return start.range?.[0];
    }
    return undefined;
  }
}

/** `JSON.parse` keeps the last of two members with one key, and so would drop a rule in silence. */
function refuseRepeatedKeys(text: string, source: Source): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (!colon) continue;
    const [key, keys] = [JSON.parse(string), open[open.length - 1]];
    if (keys.has(key)) throw sourceError(source, index, `the key ${quoted(key)} is repeated`, 'join the two');
    keys.add(key);
  }
}

export function parseJsonDescriptor(text: string, source: Source = {}): Descriptor {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const at =
      /position (\d+)/.exec(message)?.[1] ?? host().yaml().parseDocument(text, { schema: 'json' }).errors[0]?.pos[0];
    const cause = message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, '');
    throw sourceError(source, at === undefined ? undefined : Number(at), `not valid JSON: ${cause}`);
  }
  if (source.text !== undefined) refuseRepeatedKeys(text, source);
  return new Descriptor(
    value,
    source,
    JSON.parse(mapJsonScalars(text, (token, isNumber) => (isNumber ? `"${token}"` : token))),
  );
}

function parseYaml(text: string, source: Source): Descriptor {
  const yaml = host().yaml();
  const document = yaml.parseDocument(text, { prettyErrors: false, merge: true, logLevel: 'error' });
  // A tag that is not known, such as `!include`, is only a warning to the parser.
  const [fault] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (fault) throw sourceError(source, fault.pos[0], `not valid YAML: ${fault.message}`);
  try {
    const value: unknown = document.toJS(YAML_VALUES);
    // An alias can make a value hold itself, which this refuses.
    JSON.stringify(value);
    yaml.visit(document, {
      Scalar(key, node) {
        if (key !== 'key' && ['number', 'boolean'].includes(typeof node.value)) node.value = node.source;
      },
    });
    return new Descriptor(value, source, document.toJS(YAML_VALUES));
  } catch (error) {
    throw sourceError(source, undefined, `not valid YAML: ${(error as Error).message.split('\n', 1)[0]}`);
  }
}

/** Reads a JSON or YAML file, or wraps a value that is in memory already. */
export function loadDescriptor(pathOrValue: string | object): Descriptor {
  if (typeof pathOrValue !== 'string') return new Descriptor(pathOrValue);
  const file = pathOrValue;
  let bytes: Buffer;
  try {
    bytes = host().files.read(file);
  } catch (error) {
    if (!/^[a-z][a-z\d+.-]+:\/\//i.test(file)) throw ioError('read', file, error);
    throw sourceError({ file }, undefined, 'csvjet opens no network connection', 'download the file and give its path');
  }
  let text: string;
  try {
    text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    throw sourceError({ file }, undefined, 'the file is not valid UTF-8');
  }
  const isJson = /\.json$/i.test(file) || (!/\.ya?ml$/i.test(file) && /^\s*\{\s*"/.test(text));
  return (isJson ? parseJsonDescriptor : parseYaml)(text, { file, text });
}
