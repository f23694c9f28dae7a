// Tells a download that went wrong, or a descriptor, from a table. Most of them would pass as a table of one column.

import { CsvjetError } from '../base/errors.js';
import type { Sample } from '../base/io/sample.js';
import { byHost, option, optionTaking } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { formatOfPath, hasTrait } from '../engine/registry.js';
import { isObject, readJson } from '../values/parsers/json.js';

const HEAD_SIZE = 1024;

const LFS_POINTER = /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v\d+\r?\n/;
const PAGE = /^(?:<!--.*?-->\s*)*<(?:!doctype\s+html|html|head|body|script|meta|title|h1|center)[\s>]/is;
const XML = /^<\?xml\s/;
const XML_REPLY = /^(?:<\?xml[^>]*>\s*)?<Error>\s*</;
const JSON_DOCUMENT = /^(?:\[\s*)?\{\s*"[^"\n]*"\s*:|^\[\s*\[\s*"|^\[\s*\]\s*$|^\{\s*\}\s*$/;
const CSVW_CONTEXT = /"@context"\s*:\s*\[?\s*"https?:[\\/]+www\.w3\.org[\\/]+ns[\\/]+csvw/;
const BINARY = /^(?:PK\x03\x04|PAR1\x15|%PDF-|\x89PNG|\xd0\xcf\x11\xe0|SQLite format 3\0)/;
const STATUS = [
  ...['bad request', 'unauthori[sz]ed', 'forbidden', 'access denied', '(?:page |file )?not found', 'invalid request'],
  ...['too many requests', 'rate limit exceeded', 'internal server error', 'bad gateway', 'service unavailable'],
  'gateway time-?out',
].join('|');
const STATUS_LINE = new RegExp(
  String.raw`^(?:(?:http |error:? )?(?:[45]\d\d\W{0,3})?(?:${STATUS})\W*|error: [^,;\t|\n]+)\s*$`,
  'i',
);
const REPLY_KEY = /^(?:errors?|error_?(?:code|message|description)|message|msg|detail|reason|fault)$/i;
const REPLY_EXTRA =
  /^(?:status(?:_?code)?|code|success|ok|type|title|instance|path|timestamp|help|data|documentation_url|\w+_?id)$/i;

const isReply = (value: Record<string, unknown>): boolean =>
  Object.keys(value).some((key) => REPLY_KEY.test(key) && Boolean(value[key])) &&
  Object.entries(value).every(
    ([key, member]) => REPLY_KEY.test(key) || (REPLY_EXTRA.test(key) && !Array.isArray(member)),
  ) &&
  !(Array.isArray(value.errors) && value.errors.length === 0);

/** Whether a JSON value is a Data Package, or one resource with a schema. */
export function isPackage(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { resources } = value;
  if (!Array.isArray(resources)) return 'path' in value && 'schema' in value && !('data' in value);
  return resources.some((each) => isObject(each) && ['path', 'data', 'schema'].some((key) => key in each));
}

export const csvwHint = (): string =>
  `csvjet does not read CSVW; state its rules as a Table Schema, which ${byHost('sniff --report schema', 'draftSchema')} drafts`;

/** Whether a JSON value is metadata in the W3C's CSV on the Web, by its context or by its own properties. */
export function isCsvw(value: unknown): boolean {
  if (!isObject(value) || 'fields' in value || 'resources' in value) return false;
  const tables = Array.isArray(value.tables) ? value.tables : [value];
  const hasContext = [value['@context']]
    .flat()
    .some((url) => typeof url === 'string' && url.includes('w3.org/ns/csvw'));
  return hasContext || tables.some((table) => isObject(table) && 'tableSchema' in table);
}

function isTableSchema(value: Record<string, unknown>): boolean {
  const { fields, ...others } = value;
  const hasRows = Object.entries(others).some(([key, member]) => Array.isArray(member) && !/Keys?$|Values$/.test(key));
  return Array.isArray(fields) && !hasRows && fields.every((field) => isObject(field) && 'name' in field);
}

function describeJson({ bytes, isWhole }: Sample, isDelimited: boolean): [string, string?] | undefined {
  const value = isWhole ? readJson(bytes.toString().trim())?.value : undefined;
  // A descriptor that is larger than the sample is known by its context.
  if (isWhole ? isCsvw(value) : CSVW_CONTEXT.test(bytes.toString())) return ['a CSVW descriptor', csvwHint()];
  if (!isObject(value)) return undefined;
  if (/json-schema\.org/.test(String(value.$schema)))
    return ['a JSON Schema', `${optionTaking('schema', 'FILE')} checks other files against it`];
  if (isPackage(value)) return ['a Data Package', 'give its path, as in csvjet validate datapackage.json'];
  if (isTableSchema(value))
    return ['a Table Schema', `${optionTaking('schema', 'FILE')} checks other files against it`];
  if (isReply(value)) return ['an error reply', `${option('from', 'json')} reads it as a table all the same`];
  return isDelimited ? ['a JSON object', `${option('from', 'json')} reads it as JSON`] : undefined;
}

function describe(sample: Sample, file: string, { from, jsonPath, strict }: Options): [string, string?] | undefined {
  const head = sample.bytes.toString('latin1', 0, HEAD_SIZE).replace(/^(?:\xef\xbb\xbf)?\s*/, '');
  if (LFS_POINTER.test(head)) return ['a Git LFS pointer', 'git lfs pull fetches the file'];
  if (sample.isWhole && sample.bytes.length < HEAD_SIZE && STATUS_LINE.test(head)) return ['an error reply'];
  const format = from ?? formatOfPath(file)?.name;
  const isDelimited = format !== undefined && hasTrait(format, 'delimited');
  if (format !== 'html' && PAGE.test(head)) {
    // An export may be a page under a workbook's name, or under none.
    const isSignIn = /<input[^>]*type=["']?password/i.test(sample.bytes.toString('latin1'));
    if (isSignIn) return ['a sign-in page'];
    if (isDelimited || strict) return ['a web page', `if it holds the table, ${option('from', 'html')} reads that`];
  }
  if ((isDelimited && XML.test(head)) || XML_REPLY.test(head)) return ['an XML document'];
  if (from !== undefined && isDelimited && BINARY.test(head)) return [`a binary file where ${from} is declared`];
  if (from !== undefined && isDelimited && JSON_DOCUMENT.test(head)) return [`JSON where ${from} is declared`];
  const isUnasked = from === undefined && jsonPath === undefined && format !== 'jsonl';
  return isUnasked && head[0] === '{' ? describeJson(sample, isDelimited) : undefined;
}

/** Throws a `source-error` if the start of an input shows that it is not the table that it is taken for. */
export function refuseNonData(sample: Sample, file: string, options: Options): void {
  const [what, hint] = describe(sample, file, options) ?? [];
  if (what) throw new CsvjetError('source-error', `this is ${what}, not a table`, { file, line: 1, hint });
}
