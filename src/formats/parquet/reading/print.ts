import { isUtf8 } from 'node:buffer';
import { DEFAULT_MAX_RECORD_SIZE } from '../../../base/limits.js';
import { Kind } from '../../../base/table/batch.js';
import { escapeBinary, isPlainText } from '../binary-text.js';
import { LAST_INT64 } from '../bytes.js';
import { byteDecimalPrinter, integerPrinter, printDouble, printFloat, printHalf } from './print-numbers.js';
import { periodPrinter } from './print-periods.js';
import { durationPrinter, printDate, printInt96, printInterval, timePrinter, timestampPrinter } from './print-times.js';
import type { LeafField } from './schema.js';
import type { Printer, TextBuffer, Texts } from './texts.js';
import type { Values } from './values.js';

const BOOLEANS = [Buffer.from('false'), Buffer.from('true')];

const printBoolean: Printer = (out, { view }, start) => {
  const word = BOOLEANS[view.getUint8(start)];
  for (let at = 0; at < word.length; at++) out.byte(word[at]);
  return Kind.Boolean;
};

export const printUuid: Printer = (out, { bytes }, start, end) => {
  out.text(bytes.toString('hex', start, end).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  return Kind.String;
};

const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/gs;

function parseJson(bytes: Buffer): unknown {
  try {
    return bytes.length <= DEFAULT_MAX_RECORD_SIZE && isUtf8(bytes) ? JSON.parse(bytes.toString()) : undefined;
  } catch {
    return undefined;
  }
}

/** A JSON value as the JSON reader would give it. What is not JSON after all is kept as a string. */
const printJson: Printer = (out, values, start, end) => {
  const bytes = values.bytes.subarray(start, end);
  const value = parseJson(bytes);
  if (value === null) return Kind.Null;
  if (value === undefined || (typeof value === 'string' && /\p{Surrogate}/u.test(value))) {
    out.copy(bytes);
    return Kind.String;
  }
  out.text(typeof value === 'string' ? value : bytes.toString().replace(STRING_OR_SPACE, '$1'));
  if (typeof value === 'object') return Kind.Json;
  if (typeof value === 'string') return Kind.String;
  return typeof value === 'number' ? Kind.Number : Kind.Boolean;
};

export function binaryPrinter(onEscape: () => void): Printer {
  return (out, values, start, end) => {
    const bytes = values.bytes.subarray(start, end);
    if (isPlainText(bytes)) {
      out.copy(bytes);
    } else {
      onEscape();
      out.copy(escapeBinary(bytes));
    }
    return Kind.String;
  };
}

/** pandas writes a missing duration or period as the least 64-bit integer, where it does not write null. */
function orNotATime(print: Printer): Printer {
  return (out, values, start, end) =>
    end - start === 8 && values.view.getBigInt64(start, true) < -LAST_INT64
      ? Kind.Null
      : print(out, values, start, end);
}

/** Undefined for text, which needs no printing. */
export function printerFor({ element, leaf: { stored } }: LeafField, onEscape: () => void): Printer | undefined {
  switch (stored.name) {
    case 'text':
      return undefined;
    case 'integer':
      return integerPrinter(stored.signed, 0);
    case 'decimal':
      return element.type?.startsWith('INT') ? integerPrinter(true, stored.scale) : byteDecimalPrinter(stored.scale);
    case 'float':
      return { 16: printHalf, 32: printFloat, 64: printDouble }[stored.bits];
    case 'time':
      return timePrinter(stored.digits, stored.utc);
    case 'timestamp':
      return timestampPrinter(stored.digits, stored.utc);
    case 'duration':
      return orNotATime(durationPrinter(stored.digits));
    case 'period':
      return orNotATime(periodPrinter(stored.frequency) as Printer);
    case 'binary':
      return binaryPrinter(onEscape);
    default:
      return PLAIN_PRINTERS[stored.name];
  }
}

const PLAIN_PRINTERS = {
  boolean: printBoolean,
  date: printDate,
  int96: printInt96,
  interval: printInterval,
  json: printJson,
  uuid: printUuid,
};

export function printValues(values: Values, count: number, print: Printer | undefined, out: TextBuffer): Texts {
  const { bytes, view, starts, ends } = values;
  if (!print) return { bytes, view, starts, ends, count, kinds: new Uint8Array(count).fill(Kind.String) };
  for (let index = 0; index < count; index++) out.end(print(out, values, starts[index], ends[index]));
  return out.take();
}
