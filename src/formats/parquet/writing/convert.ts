import { Kind } from '../../../base/table/batch.js';
import { Numeral } from '../../../values/number.js';
import { JULIAN_DAY_OF_1970, LAST_INT32, LAST_INT64, setInt64 } from '../bytes.js';
import { declare, type StoredType, valueWidth } from '../stored-type.js';
import { Moment, type MomentForm } from './moment.js';
import { notFinite, unitsAt } from './numeral.js';

/** Stores a cell at offset `at` of `target`, in its type's fixed width. False if the type cannot hold it. */
export type Converter = (
  kind: number,
  bytes: Buffer,
  start: number,
  end: number,
  target: DataView,
  at: number,
) => boolean;

const LOWER_T = 0x74;
const INFINITIES = new Map([
  ['infinity', 1],
  ['-infinity', -1],
]);

function storeInteger(target: DataView, at: number, width: number, value: number | bigint): true {
  if (width === 4) target.setInt32(at, Number(value), true);
  else if (typeof value === 'number') setInt64(target, at, value);
  else target.setBigInt64(at, value, true);
  return true;
}

function storeBigEndian(target: DataView, at: number, width: number, value: bigint): true {
  for (let index = width - 1, rest = value; index >= 0; index--, rest >>= 8n) {
    target.setUint8(at + index, Number(rest & 0xffn));
  }
  return true;
}

/** For integers and decimals, whose units lie from `least` to `most`. */
function unitsConverter(stored: StoredType, scale: number, least: bigint, most: bigint): Converter {
  const numeral = new Numeral();
  const element = declare(stored);
  const [width, isBigEndian] = [valueWidth(element), element.type === 'FIXED_LEN_BYTE_ARRAY'];
  const [roughLeast, roughMost] = [Number(least), Number(most)];
  return (kind, bytes, start, end, target, at) => {
    if (kind !== Kind.Number || !numeral.scan(bytes, start, end) || numeral.hasExponent || numeral.scale > scale)
      return false;
    const units = unitsAt(numeral, scale);
    if (typeof units === 'number' ? units < roughLeast || units > roughMost : units < least || units > most)
      return false;
    return isBigEndian ? storeBigEndian(target, at, width, BigInt(units)) : storeInteger(target, at, width, units);
  };
}

function floatConverter(isDouble: boolean): Converter {
  const numeral = new Numeral();
  return (kind, bytes, start, end, target, at) => {
    const value =
      kind === Kind.Number && numeral.scan(bytes, start, end) ? numeral.value : notFinite(bytes, start, end);
    if (value === undefined) return false;
    if (isDouble) target.setFloat64(at, value, true);
    else target.setFloat32(at, value, true);
    return true;
  };
}

function dateConverter(): Converter {
  const moment = new Moment();
  return (_kind, bytes, start, end, target, at) => {
    if (moment.read('date', bytes, start, end)) {
      return moment.days === (moment.days | 0) && storeInteger(target, at, 4, moment.days);
    }
    const sign = INFINITIES.get(bytes.toString('latin1', start, end));
    return sign !== undefined && storeInteger(target, at, 4, sign * LAST_INT32);
  };
}

function ticksConverter(form: MomentForm, digits: number, utc: boolean): Converter {
  const moment = new Moment();
  const width = form === 'time' && digits === 3 ? 4 : 8;
  return (kind, bytes, start, end, target, at) => {
    if (!moment.read(form === 'timestamp' && kind === Kind.Date ? 'date' : form, bytes, start, end)) {
      const sign = form === 'timestamp' && INFINITIES.get(bytes.toString('latin1', start, end));
      return !!sign && storeInteger(target, at, width, BigInt(sign) * LAST_INT64);
    }
    if (moment.zone !== (utc ? 'utc' : 'none') || moment.digits > digits) return false;
    const ticks = moment.ticks(digits);
    return (typeof ticks === 'number' || BigInt.asIntN(64, ticks) === ticks) && storeInteger(target, at, width, ticks);
  };
}

function int96Converter(): Converter {
  const moment = new Moment();
  return (_kind, bytes, start, end, target, at) => {
    if (!moment.read('timestamp', bytes, start, end) || moment.zone !== 'none') return false;
    const day = moment.days + JULIAN_DAY_OF_1970;
    storeInteger(target, at, 8, moment.seconds * 1e9 + moment.nanoseconds);
    return day === (day | 0) && storeInteger(target, at + 8, 4, day);
  };
}

const convertBoolean: Converter = (kind, bytes, start, _end, target, at) => {
  target.setUint8(at, bytes[start] === LOWER_T ? 1 : 0);
  return kind === Kind.Boolean;
};

const convertUuid: Converter = (_kind, bytes, start, end, target, at) => {
  const text = bytes.toString('latin1', start, end);
  if (!/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text)) return false;
  Buffer.from(target.buffer, target.byteOffset + at, 16).write(text.replaceAll('-', ''), 'hex');
  return true;
};

const convertInterval: Converter = (_kind, bytes, start, end, target, at) => {
  const match = /^P(?=.)(?:(\d+)M)?(?:(\d+)D)?(?:T(\d+(?:\.\d{1,3})?)S)?$/.exec(bytes.toString('latin1', start, end));
  if (!match) return false;
  const [, months = 0, days = 0, seconds = 0] = match;
  const parts = [Number(months), Number(days), Math.round(Number(seconds) * 1000)];
  return parts.every((part, index) => part < 2 ** 32 && storeInteger(target, at + 4 * index, 4, part));
};

function makeConverter(stored: StoredType): Converter | undefined {
  switch (stored.name) {
    case 'integer': {
      const limit = 2n ** BigInt(stored.signed ? stored.bits - 1 : stored.bits);
      return unitsConverter(stored, 0, stored.signed ? -limit : 0n, limit - 1n);
    }
    case 'decimal': {
      const most = 10n ** BigInt(stored.precision) - 1n;
      return unitsConverter(stored, stored.scale, -most, most);
    }
    case 'float':
      return floatConverter(stored.bits === 64);
    case 'time':
    case 'timestamp':
      return ticksConverter(stored.name, stored.digits, stored.utc);
    case 'date':
      return dateConverter();
    case 'int96':
      return int96Converter();
    case 'boolean':
      return convertBoolean;
    case 'uuid':
      return convertUuid;
    case 'interval':
      return convertInterval;
    default:
      return undefined;
  }
}

const converters = new Map<string, Converter | undefined>();

/** Undefined for the types of varying width, which hold any text. A float's converter rounds. */
export function converterFor(stored: StoredType): Converter | undefined {
  const key = JSON.stringify(stored);
  if (!converters.has(key)) converters.set(key, makeConverter(stored));
  return converters.get(key);
}
