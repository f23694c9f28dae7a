import { Kind } from '../../base/table/batch.js';
import type { ValueParser } from './field.js';

const LONGEST_EMAIL = 254;
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = String.raw`(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)`;

function emailTest(): (text: string) => boolean {
  const syntax = new RegExp(String.raw`^(?:${ATOM}(?:\.${ATOM})*|"(?:[^"\\\r\n]|\\.)+")@${LABEL}(?:\.${LABEL})+$`, 'u');
  return (text) => text.length <= LONGEST_EMAIL && syntax.test(text);
}

const HOST = String.raw`\[(?:[\da-f.]*:[\da-f:.]*|v[\da-f]+\.[^[\]/?#@]+)\]|[^[\]/?#@:]*`;
const AUTHORITY = String.raw`//(?:[^[\]/?#@]*@)?(?:${HOST})(?::\d*)?(?=[/?#]|$)`;
const URI = new RegExp(String.raw`^[a-z][a-z\d+.-]*:(?=.)(?:${AUTHORITY}|(?!//))[^[\]#]*(?:#[^[\]#]*)?$`, 'i');

/** The syntax of RFC 3986. Letters beyond ASCII pass, as in an IRI. */
const isUri = (text: string): boolean =>
  URI.test(text) && !/[\s\0-\x1f\x7f-\x9f"<>\\^`{|}]|%(?![\da-f]{2})/i.test(text);

function isBase64(text: string): boolean {
  const joined = text.replace(/\r?\n/g, '');
  return joined.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(joined);
}

const isUuid = (text: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

/** The number of code points. */
export function characterCount(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xdc00) count--;
  return count;
}

function formatRule(format: string): [expected: string, fits: (text: string) => boolean] {
  if (format === 'email') return ['an email address', emailTest()];
  if (format === 'uri') return ['a URI', isUri];
  if (format === 'binary') return ['base64 data', isBase64];
  return format === 'uuid' ? ['a UUID', isUuid] : ['text', () => true];
}

export function stringParser(format: string): ValueParser {
  const [expected, fits] = formatRule(format);
  return { expected, parse: (text) => (fits(text) ? { kind: Kind.String, text } : undefined), length: characterCount };
}
