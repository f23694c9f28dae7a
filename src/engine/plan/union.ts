import type { SourceShape } from '../../base/format.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import { uniqueNames } from '../../base/table/names.js';
import { ABSENT, type Column } from '../../base/table/project.js';
import type { TableShape } from '../../base/table/table.js';
import type { MarkedType } from '../../values/marks.js';

/** An input as the planner sees it. `constants` are columns that its place gives it, as `year=2024` folders do. */
export interface InputShape extends SourceShape {
  readonly constants?: readonly (readonly [name: string, value: string])[];
}

export interface Union {
  table: TableShape;
  /** For each input, where it has each of the table's columns. */
  sources: Column[][];
}

/** A constant is text of no known type, also beside columns that have one. */
const UNTYPED: MarkedType = { type: 'string', origin: 'text', isOpen: true };

/** An input with its constants as last columns, but for those that it has columns for. */
function withConstants({ constants = [], ...shape }: InputShape): { shape: SourceShape; cells: Column[] } {
  const { header, types, typed } = shape;
  const added = header.length > 0 ? constants.filter(([name]) => !header.includes(name)) : [];
  const cells = [...header.keys(), ...added.map(([, value]) => value)];
  if (added.length === 0) return { shape, cells };
  const known = types ?? (typed ? header.map((): MarkedType => ({ type: 'any', isOpen: true })) : undefined);
  const more = {
    header: [...header, ...added.map(([name]) => name)],
    types: known && [...known, ...added.map(() => UNTYPED)],
  };
  return { shape: { ...shape, ...more }, cells };
}

/** Several inputs as one table, with columns matched by name. With `isKeyed`, made-up names stay with their columns. */
export function unite(inputs: readonly InputShape[], isKeyed: boolean): Union {
  const members = inputs.map(withConstants);
  if (members.length === 1) return { table: members[0].shape, sources: [members[0].cells] };
  const filled = members.map(({ shape }) => shape).filter(({ header }) => header.length > 0);
  const first = filled[0] ?? members[0].shape;
  const labels = new Map<string, string>();
  const cellsByName = members.map(({ shape: { header, file }, cells }) => {
    const names = uniqueNames(header);
    for (const [column, name] of names.entries()) if (!labels.has(name)) labels.set(name, header[column]);
    if (labels.size > MAX_COLUMNS) throw tooManyColumns({ file });
    return new Map(names.map((name, column) => [name, cells[column]]));
  });
  const names = [...labels.keys()];
  const isAlike = (part: 'header' | 'types'): boolean => {
    const model = JSON.stringify(first[part]);
    return filled.every((shape) => JSON.stringify(shape[part]) === model);
  };
  const table: TableShape = {
    file: first.file,
    format: first.format,
    header: isKeyed ? names : [...labels.values()],
    hasHeader: filled.some(({ hasHeader }) => hasHeader),
    typed: filled.every(({ typed }) => typed),
    ragged: filled.some(({ ragged }) => ragged),
    types: isAlike('header') && isAlike('types') ? first.types : undefined,
    // Another delimiter allows decimal commas, which would turn a comma-delimited file's "1,500" into 1.5.
    delimiter: filled.some(({ delimiter = ',' }) => delimiter === ',') ? ',' : first.delimiter,
    decimalMarks: filled.find(({ decimalMarks }) => decimalMarks)?.decimalMarks,
    headerQuoted: first.headerQuoted,
    headerLine: first.headerLine,
  };
  return { table, sources: cellsByName.map((cells) => names.map((name) => cells.get(name) ?? ABSENT)) };
}
