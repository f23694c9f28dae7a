import type { Ajv, ErrorObject, Options } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { quoted } from '../../base/text.js';
import { stringParser } from '../../values/parsers/string.js';
import { Descriptor, parseJsonDescriptor } from '../../values/schema/descriptor.js';
import { isSlipFor, refuseMisspeltKeys, tellUnchecked } from '../../values/schema/spelling.js';
import { checkPattern, compilePattern } from '../patterns/pattern.js';
import { type DigitsAt, useExactKeywords } from './exact.js';
import { atPointer, everySchema, members } from './walk.js';

/** The errors of a value; none if it is valid. */
export type JsonCheck = (value: unknown, digitsAt: DigitsAt) => ErrorObject[];

/** Keywords that ajv's core handles, or that common tools add, and which check nothing. */
const ANNOTATIONS = /^(?:x-|\$|example$)/;

/** Keywords in which a slip loses no rule, or so short that any word is near them. */
const NEVER_MISSPELT = /^(?:\$(?!ref$).*|.{1,3}|title|description|default|examples|deprecated|\w+Only|content\w+)$/;

function createAjv(root: Descriptor): Ajv {
  // ajv tells patterns apart by their `toString`.
  const compile = (pattern: string) => ({ test: compilePattern(pattern, 'ecma').test, toString: () => pattern });
  const regExp = Object.assign(compile, { code: 'compile' });
  // The usual pattern for `url` can take exponential time.
  const uri = stringParser('uri');
  const options: Options = {
    allErrors: true,
    strict: false,
    logger: false,
    passContext: true,
    ownProperties: true,
    validateSchema: false,
    formats: { ...fullFormats, url: (text) => uri.parse(text) !== undefined },
    code: { regExp },
  };
  // The draft of 2019 reads the earlier ones too; that of 2020 gave `items` another meaning.
  const isOf2020 =
    /2020-12/.test(String(root.get('$schema').value)) ||
    [...everySchema(root)].some((node) => node.get('prefixItems').isPresent);
  return isOf2020 ? new Ajv2020(options) : new Ajv2019(options);
}

/** Refuses what is surely a slip, and tells of anything else that will not be checked. */
function checkWords(node: Descriptor, ajv: Ajv, events: Events): void {
  const tell = (member: Descriptor, what: string): void =>
    tellUnchecked(member, `unknown-${what}`, `the ${what} is not known`, events);
  const keywords = Object.keys(ajv.RULES.keywords);
  refuseMisspeltKeys(
    node,
    keywords.filter((keyword) => !NEVER_MISSPELT.test(keyword)),
    keywords,
  );
  for (const [key, member] of members(node))
    if (!keywords.includes(key) && !ANNOTATIONS.test(key)) tell(member, 'keyword');
  node.optional('pattern', (pattern) => checkPattern(pattern, 'ecma'));
  for (const [pattern, member] of members(node.get('patternProperties'))) checkPattern(member, 'ecma', pattern);
  const format = node.optional('format', (name) => name.text());
  if (format === undefined || format in ajv.formats) return;
  const intended = Object.keys(ajv.formats).find((known) => isSlipFor(format, known));
  if (intended) throw node.get('format').error(`there is no format ${quoted(format)}`, `did you mean ${intended}?`);
  tell(node.get('format'), 'format');
}

function checkSchema(root: Descriptor, schema: object, events: Events): void {
  const ajv = createAjv(root);
  if (!ajv.validateSchema(schema)) {
    const [{ instancePath, message, params }] = ajv.errors ?? [];
    const hint = params.allowedValues && `the choices are ${params.allowedValues.join(', ')}`;
    throw atPointer(root, instancePath).error(`${atPointer(root, instancePath).json().slice(0, 60)} ${message}`, hint);
  }
  for (const node of everySchema(root)) checkWords(node, ajv, events);
}

/** Compiles a JSON Schema. With `notices` it is checked first; without, it must have been checked before. */
export function compileJsonSchema(root: Descriptor, events?: Events): JsonCheck {
  root.keys();
  const { $schema: _, $async: __, ...schema } = root.value as Record<string, unknown>;
  if (events) checkSchema(root, schema, events);
  const nodes = new Map([...everySchema(root)].map((node) => [node === root ? schema : node.value, node]));
  const ajv = createAjv(root);
  useExactKeywords(ajv, (subschema) => nodes.get(subschema) ?? new Descriptor(subschema));
  try {
    const validate = ajv.compile(schema);
    return (value, digitsAt) => (validate.call(digitsAt, value) ? [] : (validate.errors ?? []));
  } catch (error) {
    if (error instanceof CsvjetError) throw error;
    throw root.error(
      (error as Error).message,
      'missingRef' in (error as Error) ? 'a $ref must point into the same file' : undefined,
    );
  }
}

/** For the constraint `jsonSchema`: what is wrong with a JSON text, if anything. */
export function valueCheck(jsonSchema: string): (json: string) => string | undefined {
  const check = compileJsonSchema(parseJsonDescriptor(jsonSchema));
  return (json) => {
    const node = parseJsonDescriptor(json);
    const [error] = check(node.value, (pointer) => atPointer(node, pointer).digits());
    return error && `${error.instancePath} ${error.message}`.trim();
  };
}
