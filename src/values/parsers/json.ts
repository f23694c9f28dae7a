import { Kind } from '../../base/table/batch.js';
import { numberKey, order } from './decimal.js';
import type { ValueParser } from './field.js';

const DEEPEST = 256;
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_NUMBER = new RegExp(String.raw`${STRING}|-?\d[\d.eE+-]*`, 'g');
const STRING_BRACKET_OR_SPACE = new RegExp(String.raw`${STRING}|[[\]{}]|\s+`, 'g');

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Valid JSON with each of its strings and numbers, as written, put through `change`. */
export function mapJsonScalars(json: string, change: (token: string, isNumber: boolean) => string): string {
  return json.replace(STRING_OR_NUMBER, (token) => change(token, token[0] !== '"'));
}

/** The value of a JSON text and its compact spelling, digits untouched. Undefined if it is invalid or too deep. */
export function readJson(text: string): { value: unknown; compact: string } | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  let [depth, deepest] = [0, 0];
  const compact = text.replace(STRING_BRACKET_OR_SPACE, (token) => {
    if (token === '[' || token === '{') deepest = Math.max(deepest, ++depth);
    else if (token === ']' || token === '}') depth--;
    return token.trim();
  });
  return deepest > DEEPEST ? undefined : { value, compact };
}

/** Equal for equal JSON values, whatever the order of their members and the spelling of their numbers. */
export function jsonKey(json: string): string {
  const tagged = mapJsonScalars(json, (token, isNumber) =>
    isNumber ? `"n${numberKey(token)}"` : `"s${token.slice(1)}`,
  );
  return JSON.stringify(JSON.parse(tagged), (_, value: unknown) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => order(a, b))) : value,
  );
}

export const jsonLength = (json: string): number => Object.keys(JSON.parse(json)).length;

/** For cells that hold a JSON array or object which `fits`. */
export function jsonParser(expected: string, fits: (value: unknown) => boolean): ValueParser {
  return {
    expected,
    parse(text) {
      const json = readJson(text);
      return json && fits(json.value) ? { kind: Kind.Json, text: json.compact } : undefined;
    },
    key: jsonKey,
    length: jsonLength,
  };
}
