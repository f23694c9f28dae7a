import { Kind } from '../../../base/table/batch.js';
import { quoted } from '../../../base/text.js';
import type { ParquetColumnType, StoredType } from '../stored-type.js';
import { type Chunk, eachEntry } from './chunk.js';
import { type Converter, converterFor } from './convert.js';
import { Moment, type MomentForm } from './moment.js';
import { NumberSurvey } from './number-survey.js';
import { notFinite } from './numeral.js';

/** A column's type, and what the user should be told about it. */
export interface Verdict {
  stored: StoredType;
  /** Completes "column NAME is written …". */
  notice?: { code: 'widened-to-text' | 'number-spelling' | 'recast-column'; message: string };
}

const TEXT: StoredType = { name: 'text' };
const FORMS: Partial<Record<number, MomentForm>> = {
  [Kind.Date]: 'date',
  [Kind.Time]: 'time',
  [Kind.DateTime]: 'timestamp',
};
/** The kind that a column is taken to have when it has no values. */
const DECLARED_KINDS: Partial<Record<ParquetColumnType['type'], Kind>> = {
  integer: Kind.Number,
  number: Kind.Number,
  boolean: Kind.Boolean,
  json: Kind.Json,
  date: Kind.Date,
  time: Kind.Time,
  datetime: Kind.DateTime,
};
/** 64 bits of nanoseconds reach this far from 1970, to the years 1677 and 2262. */
const DAYS_IN_NANOSECONDS = 106_750;

const scratch = new DataView(new ArrayBuffer(512));
const moment = new Moment();

const isDay = (kind: number): boolean => kind === Kind.Date || kind === Kind.DateTime;

function areStrings(kinds: Uint8Array): boolean {
  for (let entry = 0; entry < kinds.length; entry++) if (kinds[entry] !== Kind.String) return false;
  return true;
}

/** Sees every value of a column, and then names the type that holds them all. */
export class ColumnSurvey {
  private readonly numbers: NumberSurvey;
  /** The type that a Parquet source stored the column in, while every value fits it. */
  private kept?: StoredType;
  private readonly fitsKept?: Converter;
  private kind?: number;
  /** Why the column must be text. */
  private obstacle?: string;
  /** Whether inference has told of the obstacle already. */
  private isTold = false;
  private zone?: Moment['zone'];
  private needsNanoseconds = false;
  private isFarFrom1970 = false;
  /** Whether there are dates among its timestamps, as a workbook has for midnight. */
  private hasBareDates = false;

  constructor(
    private readonly declared: ParquetColumnType | undefined,
    private readonly isInferred: boolean,
  ) {
    this.numbers = new NumberSurvey(isInferred);
    this.kept = declared?.stored;
    this.fitsKept = this.kept && converterFor(this.kept);
  }

  /** `nameRow` words the place of one of the chunk's rows. */
  add(chunk: Chunk, nameRow: (row: number) => string): void {
    const { kinds, texts } = chunk;
    const { bytes, starts, ends } = chunk.respelled ?? texts;
    if (this.isSettled || (this.isFinal && areStrings(kinds))) return;
    eachEntry(chunk, (entry) => {
      const kind = kinds[entry];
      if (kind === Kind.Null) return true;
      if (this.kept && this.fitsKept?.(kind, bytes, starts[entry], ends[entry], scratch, 0) === false)
        this.kept = undefined;
      const fault = this.obstacle ? undefined : this.judge(kind, bytes, starts[entry], ends[entry]);
      if (!fault) return true;
      const text = texts.bytes.toString('utf8', texts.starts[entry], texts.ends[entry]);
      this.obstacle = `${quoted(text)} in ${nameRow(chunk.ids.indexOf(entry))} ${fault}`;
      this.isTold = this.isInferred && (kind === Kind.String || this.kind === Kind.String);
      return !this.isSettled;
    });
  }

  /** Whether no further value can change the verdict. */
  get isSettled(): boolean {
    return this.kept ? !this.fitsKept : this.obstacle !== undefined;
  }

  /** Whether no further value can change the type. */
  get isFinal(): boolean {
    return this.isSettled || (!this.kept && this.kind === Kind.String);
  }

  verdict(): Verdict {
    if (this.kept) return { stored: this.kept };
    const asText = (reason: string): Verdict => ({
      stored: TEXT,
      notice: this.isTold ? undefined : { code: 'widened-to-text', message: `as text: ${reason}` },
    });
    if (this.obstacle) return asText(this.obstacle);
    const kind = this.kind ?? DECLARED_KINDS[this.declared?.type ?? 'any'] ?? Kind.String;
    const form = FORMS[kind];
    if (form === 'date') return { stored: { name: form } };
    if (form) {
      const stored: StoredType = { name: form, digits: this.needsNanoseconds ? 9 : 6, utc: this.zone === 'utc' };
      const message = 'as timestamps, which gives each of its dates the time 00:00:00';
      return { stored, notice: this.hasBareDates ? { code: 'recast-column', message } : undefined };
    }
    if (kind === Kind.Boolean) return { stored: { name: 'boolean' } };
    if (kind !== Kind.Number) return { stored: kind === Kind.Json ? { name: 'json' } : TEXT };
    const choice = this.numbers.choose(this.declared);
    if (!choice) return asText('no Parquet number holds all of its values');
    return {
      stored: choice.stored,
      notice: choice.change ? { code: 'number-spelling', message: choice.change } : undefined,
    };
  }

  /** Takes a value into account. If that leaves only text, it returns what is wrong with the value. */
  private judge(ownKind: number, bytes: Buffer, start: number, end: number): string | undefined {
    const mayBeFloat = ownKind === Kind.String && !this.isInferred && this.declared?.type === 'number';
    const isNotFinite = mayBeFloat && notFinite(bytes, start, end) !== undefined;
    const kind = isNotFinite ? Kind.Number : ownKind;
    this.kind ??= kind;
    if (kind !== this.kind && isDay(kind) && isDay(this.kind)) [this.kind, this.hasBareDates] = [Kind.DateTime, true];
    else if (kind !== this.kind) return 'has another type than the values before it';
    if (isNotFinite) this.numbers.hasNotFinite = true;
    else if (kind === Kind.Number) this.numbers.add(bytes, start, end);
    const form = kind >= Kind.Date ? FORMS[kind] : undefined;
    return form && this.judgeMoment(form, bytes, start, end);
  }

  private judgeMoment(form: MomentForm, bytes: Buffer, start: number, end: number): string | undefined {
    if (!moment.read(form, bytes, start, end)) return `is not a ${form} that Parquet can hold`;
    if (moment.zone === 'other') return 'has an offset from UTC, which Parquet cannot hold';
    this.zone ??= moment.zone;
    if (moment.zone !== this.zone) return 'differs from the values before it in whether it names a time zone';
    this.needsNanoseconds ||= moment.digits === 9;
    this.isFarFrom1970 ||= Math.abs(moment.days) > DAYS_IN_NANOSECONDS;
    return this.needsNanoseconds && this.isFarFrom1970
      ? 'makes it need both nanoseconds and years outside 1678 to 2261'
      : undefined;
  }
}
