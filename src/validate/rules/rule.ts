import { Kind } from '../../base/table/batch.js';
import { nearest, plural, quoted } from '../../base/text.js';
import type { FieldType, ValueFormat, ValueParser } from '../../values/parsers/field.js';
import { createValueParser } from '../../values/parsers/parser.js';
import { BOUNDS, type Bound, type Field } from '../../values/schema/schema.js';
import type { Remark } from '../finding.js';
import type { Pattern } from '../patterns/pattern.js';

const LISTED_CHOICES = 8;

/** A way in which a cell can be wrong. */
export interface CellFault {
  code: 'type-error' | 'constraint-error';
  describe(cell: string): Remark;
}

/** The first thing that is wrong with a cell of one field, if anything is. This is the reference for the kernel. */
export type CellRule = (cell: string, kind?: Kind) => CellFault | undefined;

/** A constraint: its test of a value's text, and what to say of a value that fails. */
interface Demand {
  isMet(value: string): boolean;
  complaint(value: string): string;
  hint?(value: string): string | undefined;
}

export const BOUND_TESTS: Record<Bound, [isMet: (order: number) => boolean, words: string]> = {
  minimum: [(order) => order >= 0, 'at least'],
  maximum: [(order) => order <= 0, 'at most'],
  exclusiveMinimum: [(order) => order > 0, 'above'],
  exclusiveMaximum: [(order) => order < 0, 'below'],
};

function lengthDemands({ type, constraints: { minLength, maxLength } }: Field, { length }: ValueParser): Demand[] {
  if (!length || (minLength ?? maxLength) === undefined) return [];
  const [least, most] = [minLength ?? 0, maxLength ?? Infinity];
  const unit = type === 'string' || type === 'any' ? 'character' : 'item';
  const isMet = (value: string): boolean => length(value) >= least && length(value) <= most;
  const complaint = (value: string): string =>
    `has ${plural(length(value), unit)}, and must have ${length(value) < least ? `at least ${least}` : `at most ${most}`}`;
  return [{ isMet, complaint }];
}

function boundDemands({ constraints }: Field, { compare }: ValueParser): Demand[] {
  return BOUNDS.flatMap((bound) => {
    const limit = constraints[bound];
    if (limit === undefined || !compare) return [];
    const [isMet, words] = BOUND_TESTS[bound];
    return [{ isMet: (value) => isMet(compare(value, limit)), complaint: () => `must be ${words} ${limit}` }];
  });
}

export function listChoices(choices: readonly string[]): string {
  const more = choices.length > LISTED_CHOICES ? ` and ${choices.length - LISTED_CHOICES} more` : '';
  return choices.slice(0, LISTED_CHOICES).join(', ') + more;
}

const withoutSpaces = (text: string): string => text.replace(/[\s\p{Cf}]/gu, '');

function choiceDemand(choices: readonly string[], { type }: Field, { key = (value) => value }: ValueParser): Demand {
  const allowed = new Set(choices.map(key));
  const hasMany = type === 'string' && choices.length > LISTED_CHOICES;
  return {
    isMet: (value) => allowed.has(key(value)),
    complaint: () => `is not one of ${listChoices(choices.map(quoted))}`,
    hint(value) {
      const alike = choices.find((choice) => withoutSpaces(choice) === withoutSpaces(value));
      if (alike !== undefined) return `it differs from ${quoted(alike)} only in spaces or invisible characters`;
      const meant = hasMany ? nearest(value, choices) : undefined;
      return meant && `the nearest is ${quoted(meant)}`;
    },
  };
}

async function demandsOf(field: Field, parser: ValueParser, compiled?: Pattern): Promise<Demand[]> {
  const { enum: choices, pattern, jsonSchema } = field.constraints;
  const demands = [...lengthDemands(field, parser), ...boundDemands(field, parser)];
  if (choices) demands.unshift(choiceDemand(choices, field, parser));
  if (compiled) demands.push({ isMet: compiled.test, complaint: () => `does not match the pattern ${pattern}` });
  if (jsonSchema !== undefined) {
    const findFault = (await import('../json-schema/compile.js')).valueCheck(jsonSchema);
    demands.push({
      isMet: (value) => !findFault(value),
      complaint: (value) => `fails its JSON Schema: ${findFault(value)}`,
    });
  }
  return demands;
}

/** Settings that are often all that a schema lacks. */
const REMEDIES: Partial<Record<FieldType, Partial<ValueFormat>[]>> = {
  integer: [{ groupChar: ',' }],
  number: [{ decimalChar: ',' }, { groupChar: ',' }],
  datetime: [{ format: '%Y-%m-%d %H:%M:%S' }],
};

function misfitHint({ type }: Field, cell: string): string | undefined {
  const remedies = (REMEDIES[type] ?? []).filter((remedy) => createValueParser({ type, ...remedy }).parse(cell));
  const settings = remedies.map((remedy) => JSON.stringify(remedy).slice(1, -1));
  return settings.length > 0
    ? `if that is how the column is written, give its field ${settings.join(' or ')}`
    : undefined;
}

const MOMENTS: Partial<Record<FieldType, string>> = { date: 'a date', datetime: 'a date and time', time: 'a time' };

function misfitComplaint({ type }: Field, parser: ValueParser, cell: string): string {
  // Ones make a real date and time in any place. If the cell fits with them, its form is right, as that of 31/02/2024 is.
  const hasRightForm = MOMENTS[type] && parser.parse(cell.replace(/\d/g, '1'));
  return hasRightForm ? `is ${MOMENTS[type]} that does not exist` : `is not ${parser.expected}`;
}

/** `pattern` is that of the field's constraints, compiled. */
export async function createCellRule(field: Field, pattern?: Pattern): Promise<CellRule> {
  const { name, constraints } = field;
  const parser = createValueParser(field);
  const missingValues = new Set(field.missingValues);
  const remark = (cell: string, complaint: string, hint?: string): Remark => ({
    field: name,
    message: `${quoted(cell)} in ${quoted(name)} ${complaint}`,
    hint,
  });
  const misfit: CellFault = {
    code: 'type-error',
    describe: (cell) => remark(cell, misfitComplaint(field, parser, cell), misfitHint(field, cell)),
  };
  const lack: CellFault = {
    code: 'constraint-error',
    describe: () => ({ field: name, message: `${quoted(name)} is required, and has no value` }),
  };
  const demands = await demandsOf(field, parser, pattern);
  return (cell, kind) => {
    if (kind === Kind.Null || missingValues.has(cell)) return constraints.required ? lack : undefined;
    const value = parser.parse(cell, kind)?.text;
    if (value === undefined || (kind === Kind.Json && field.type === 'string')) return misfit;
    for (const { isMet, complaint, hint } of demands) {
      if (!isMet(value))
        return { code: 'constraint-error', describe: () => remark(cell, complaint(value), hint?.(value)) };
    }
    return undefined;
  };
}
