// What the reader says about JSON whose rows are not where the options put them.

import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option, together } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import type { RowFinder } from './finder.js';
import { Token } from './lexer.js';

export function arraysHint(names: ReadonlySet<string>): string {
  return names.size === 0
    ? 'it holds no array inside another value'
    : `there are arrays at ${[...names].map(quoted).join(', ')}`;
}

export function requirePath({ outline, lexer }: RowFinder, { jsonPath }: Options): void {
  if (jsonPath === undefined || outline.documents === 0 || outline.matches > 0) return;
  throw usageError(
    `${option('jsonPath')}: ${lexer.file} has nothing at ${quoted(jsonPath)}`,
    arraysHint(outline.otherArrays),
  );
}

/** Call it at the end of the input. */
export function noteMissingPath({ outline, lexer }: RowFinder, { jsonPath }: Options, events: Events): void {
  const { documents, matches } = outline;
  if (jsonPath === undefined || matches === documents) return;
  const message = `left out ${documents - matches} of ${documents} values, with nothing at ${quoted(jsonPath)}`;
  events.tell({
    code: 'missing-path',
    file: lexer.file,
    message,
    hint: `without ${option('jsonPath')}, each value is a row`,
  });
}

/** Tells of rows of arrays whose names are in an array beside them, and so not in the first row. */
export function noteNamesApart({ outline, lexer, shape }: RowFinder, options: Options, events: Events): void {
  if (shape !== 'array' || !outline.hasColumnsBeside || options.header === false) return;
  const message = 'the first row was taken for the header, but the names seem to be in "columns"';
  events.tell({
    code: 'names-apart',
    file: lexer.file,
    message,
    hint: `${option('jsonShape', 'split')} reads them from there`,
  });
}

type JsonObject = Record<string, unknown>;

const isObject = (value: unknown): value is JsonObject => typeof value === 'object' && !!value && !Array.isArray(value);

function likelyShape(object: JsonObject): Options['jsonShape'] {
  const rows = [object.data, object.rows].find(Array.isArray);
  if (Array.isArray(object.columns) && rows?.every(Array.isArray)) return 'split';
  const values = Object.values(object);
  const [first] = values;
  if (values.length < 2) return undefined;
  if (Array.isArray(first)) {
    const isColumn = (value: unknown): boolean => Array.isArray(value) && value.length === first.length;
    const isPlain = (value: unknown): boolean =>
      (value as unknown[]).every((item) => !isObject(item) && !Array.isArray(item));
    return first.length > 1 && values.every(isColumn) && values.some(isPlain) ? 'columns' : undefined;
  }
  if (!isObject(first) || !values.every(isObject)) return undefined;
  if (!values.every((value) => Object.keys(value).some((key) => Object.hasOwn(first, key)))) return undefined;
  return Object.keys(first).every((key) => /^\d+$/.test(key)) ? 'columns' : 'map';
}

/** The longest array of objects or arrays in an object, at any depth of objects. */
function longestList(object: JsonObject, prefix = ''): { path: string; list: unknown[] } | undefined {
  let best: ReturnType<typeof longestList>;
  for (const [key, value] of Object.entries(object)) {
    const isList = Array.isArray(value) && typeof value[0] === 'object' && value[0] !== null;
    const found = isList
      ? { path: prefix + key, list: value }
      : isObject(value)
        ? longestList(value, `${prefix}${key}.`)
        : undefined;
    if (found && found.list.length > (best?.list.length ?? 0)) best = found;
  }
  return best;
}

const SHAPE_WORDS = {
  map: 'a row from each of its records',
  columns: 'its members as columns',
  split: 'the names in "columns" and the rows beside them',
};

const pathFlag = (path: string): string => option('jsonPath', path);

/** The notice for the row that was found last, if it turns out to be the only one and seems to hold a table. */
export function singleObjectAdvice(
  { row, lexer }: RowFinder,
  { jsonPath }: Options,
): { message: string; hint: string } | undefined {
  if (row.shape !== 'object' || !row.members.some(({ token }) => token >= Token.Array)) return undefined;
  const message = 'the input is one object, so it makes one row';
  const whole: JsonObject = JSON.parse(lexer.input.toString('utf8', lexer.mark, lexer.position));
  const prefix = jsonPath === undefined ? '' : `${jsonPath}.`;
  const shape = likelyShape(whole);
  if (shape) return { message, hint: `${option('jsonShape', shape)} reads ${SHAPE_WORDS[shape]}` };
  const found = longestList(whole);
  if (!found) return undefined;
  const steps = found.path.split('.');
  const parent = steps.slice(0, -1).reduce<unknown>((outer, key) => (isObject(outer) ? outer[key] : undefined), whole);
  const [first] = found.list;
  const isSplit = isObject(parent) && likelyShape(parent) === 'split';
  const isHeaderless = Array.isArray(first) && first.some((cell) => typeof cell !== 'string');
  const flags = isSplit
    ? together(pathFlag(prefix + steps.slice(0, -1).join('.')), option('jsonShape', 'split'))
    : together(pathFlag(prefix + found.path), isHeaderless && option('header', false));
  return {
    message: `${message}, with the array ${quoted(found.path)} in one cell`,
    hint: `${flags} reads the rows in it`,
  };
}
