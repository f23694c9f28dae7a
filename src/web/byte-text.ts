// Bytes to text and back, for the stand-in for `Buffer`.
import { isAscii, isAsciiBetween } from './utf8.js';

const utf8Decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const unitDecoder = new TextDecoder('utf-16le');
export const utf8Encoder: InstanceType<typeof TextEncoder> = new TextEncoder();

/** Up to this many bytes, a loop is quicker than a call to a decoder. */
const SHORT = 24;

/** The most arguments to give one call. */
const MOST_ARGUMENTS = 8192;

export const view = (bytes: Uint8Array, start: number, end: number): Uint8Array =>
  new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);

/** An array for each short length, so that making a short string allocates nothing else. */
const scratch = Array.from({ length: SHORT + 1 }, (_, length) => new Array<number>(length).fill(0));

function fromUnits(units: Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += MOST_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + MOST_ARGUMENTS));
  }
  return text;
}

/** No decoder reads Latin-1: under that name, browsers read Windows-1252. */
export function latin1Text(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT) {
    const part = view(bytes, start, end);
    return isAscii(part) ? utf8Decoder.decode(part) : unitDecoder.decode(new Uint16Array(part));
  }
  const codes = scratch[end - start];
  for (let index = 0; index < codes.length; index++) codes[index] = bytes[start + index];
  return String.fromCharCode(...codes);
}

export function utf8Text(bytes: Uint8Array, start: number, end: number): string {
  const isShortAscii = end - start <= SHORT && isAsciiBetween(bytes, start, end);
  return isShortAscii ? latin1Text(bytes, start, end) : utf8Decoder.decode(view(bytes, start, end));
}

export function toText(bytes: Uint8Array, start: number, end: number, encoding: string): string {
  if (encoding === 'latin1') return latin1Text(bytes, start, end);
  if (encoding === 'base64') return btoa(latin1Text(bytes, start, end));
  if (encoding === 'hex')
    return Array.from(view(bytes, start, end), (byte) => byte.toString(16).padStart(2, '0')).join('');
  // A decoder would replace half a surrogate pair, which must show.
  if (encoding === 'utf16le')
    return fromUnits(new Uint16Array(view(bytes, start, end).slice().buffer, 0, (end - start) >>> 1));
  return utf8Text(bytes, start, end);
}

function unitsOf<Units extends Uint8Array | Uint16Array>(text: string, units: Units): Units {
  for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
  return units;
}

export function toBytes(text: string, encoding = 'utf8'): Uint8Array {
  if (encoding === 'latin1') return unitsOf(text, new Uint8Array(text.length));
  if (encoding === 'base64')
    return toBytes(atob(text.replaceAll('-', '+').replaceAll('_', '/').replace(/=+$/, '')), 'latin1');
  if (encoding === 'hex') return Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  if (encoding === 'utf16le') return new Uint8Array(unitsOf(text, new Uint16Array(text.length)).buffer);
  return utf8Encoder.encode(text);
}
