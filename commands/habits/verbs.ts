// The commands of xsv, qsv, xan, Miller, csvkit and the shell, in csvjet's words.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatOfPath, list } from '../../src/api/options-table.js';
import { filterCondition, searchCondition, sqlName } from './conditions.js';
import type { Line } from './line.js';

/**
 * Gives csvjet's command with its words, which what is left of the line follows; or a remark, for a job that csvjet leaves
 * to others. A verb that is csvjet's too gives nothing unless the line is written as for another tool.
 */
export type Verb = (line: Line) => string[] | string | undefined;

const isNumber = (word: string): boolean => /^\d+$/.test(word);
const isNoFile = (word: string): boolean => !existsSync(word) && !/\.[ct]sv$/.test(word);
const flag = (name: string, value: string | number | undefined): string[] =>
  value === undefined ? [] : [name, String(value)];
const dropping = (selector: string): string => selector.replace(/("(?:[^"]|"")*"|[^,]+)/g, '!$1');

/** The count in `-n 5`, `-l 5`, `-5` or a bare `5`. */
function rowCount(line: Line): string {
  const short = line.words.find((word) => /^[-+]\d+$/.test(word));
  const count = line.value('-n', '--lines', '-l', '--limit', '-k') ?? line.operand(isNumber);
  return count ?? (short !== undefined && line.has(short) ? short.replace('-', '') : '10');
}

function cut(line: Line): string[] {
  const fields = line.value('-f');
  const selector = fields ?? line.value('--fields', '-c', '--columns');
  const dropped = line.value('-C', '--not-columns');
  if (selector === undefined && line.has('-n', '--names')) return ['read', '--headers'];
  // Miller's -o asks for the given order. Left in, it would make the input the output.
  if (fields !== undefined) line.has('-o');
  const inverts = dropped !== undefined || line.has('--complement') || (fields !== undefined && line.has('-x'));
  const items = selector ?? dropped ?? line.operand(isNoFile) ?? 'COLUMNS';
  const picked = line.has('-r') ? items.replace(/[^,]+/g, '/$&/') : items.replace(/^-(?=\d)/, '1-');
  return ['select-columns', inverts ? dropping(picked) : picked];
}

/** Rows count from 0 there, and the end is left out. */
function slice(line: Line): string[] {
  const [index, start = index] = [line.value('-i', '--index'), line.value('-s', '--start')];
  const [end, length] = [line.value('-e', '--end'), line.value('-l', '--len')];
  const limit = end === undefined ? (length ?? (index && 1)) : Number(end) - Number(start ?? 0);
  const from = start?.startsWith('-') ? flag('--tail', start.slice(1)) : flag('--skip', start);
  return ['convert', ...from, ...flag('--limit', limit)];
}

/** Miller takes pairs of an old and a new name, and qsv takes all the new names. */
function rename(line: Line): string[] {
  const names = line.operand(isNoFile) ?? 'OLD=NEW';
  const items = list(names);
  if (!names.includes('=') && items.length % 2 === 1) return ['convert', '--names', names];
  const pairs = names.includes('=') ? items : items.flatMap((old, at) => (at % 2 ? [] : `${old}=${items[at + 1]}`));
  return ['convert', ...pairs.flatMap((pair) => ['--rename', pair])];
}

function sort(line: Line): string[] | undefined {
  const signed = line.words.find((word) => /^-[a-z]\w{2,}$/i.test(word));
  const [down, up] = [signed && line.has(signed) ? signed.slice(1) : line.value('-nr'), line.value('-nf')];
  // Miller's -r takes the key. That of other tools stands alone.
  const isMillers =
    isNoFile(line.words[line.words.indexOf('-r') + 1] ?? '.csv') &&
    line.operands().length === 2 &&
    line.words[0] === '-r';
  const backwards = isMillers ? line.value('-r') : undefined;
  const isDescending = (down ?? backwards) !== undefined || line.has('-R', '-r', '--reverse');
  // Numbers are ordered as such without being asked for.
  const isNumeric = line.has('-N', '--numeric', '-n');
  const manner = (line.has('--natural', '-V') ? ' natural' : '') + (line.has('-i', '--ignore-case') ? ' nocase' : '');
  const own =
    (down ?? up ?? backwards) === undefined && !line.words.includes('-s') ? line.operand(isNoFile) : undefined;
  const keys = down ?? up ?? backwards ?? own ?? line.value('-s', '--select', '-c', '--columns', '-f', '-k');
  if (own !== undefined && !isDescending && !isNumeric && manner === '') return void line.words.unshift(own);
  return [
    'sort',
    list(keys ?? 'KEYS')
      .map((key) => key + manner + (isDescending ? ' desc' : ''))
      .join(', '),
  ];
}

/** xsv and qsv put a key before each file, and csvjoin and Miller name it with a flag. */
function joinTables(line: Line): string[] | undefined {
  const type = Object.entries(JOIN_TYPES).find(([flags]) => line.has(...flags.split(' ')))?.[1];
  if (line.words.includes('--on')) return type === undefined ? undefined : ['join', '--join-type', type];
  const ourKey = line.value('--key', '--by');
  if (ourKey !== undefined) return ['join', '--on', ourKey, ...flag('--join-type', type)];
  const [named, table] = [line.value('-c', '--columns', '-j'), line.value('-f')];
  const key = named ?? line.operand(isNoFile) ?? 'KEY';
  const left = table ?? line.operand() ?? 'LEFT.csv';
  const otherKey = named ?? line.operand(isNoFile) ?? key;
  const others = list(otherKey);
  const on = list(key).map((name, index) => (name === others[index] ? name : `${name}=${others[index]}`));
  return ['join', left, line.operand() ?? 'RIGHT.csv', '--on', on.join(), '--join-type', type ?? 'inner'];
}

const JOIN_TYPES = {
  '--left --ul': 'left',
  '--full --outer': 'full',
  '--left-semi': 'semi',
  '--left-anti': 'anti',
  '--inner': 'inner',
};

/** Miller's `stats1 -a sum,mean -f price -g city`, and xan's `groupby city 'sum(price)'`. */
function aggregate(line: Line): string[] {
  const [functions, columns] = [line.value('-a'), line.value('-f')];
  const byFlag = line.value('-g');
  const operand = line.operand(isNoFile);
  const isCall = operand?.includes('(');
  const key = byFlag ?? (isCall ? undefined : operand) ?? (functions === undefined ? columns : undefined);
  const calls = list(functions ?? '').flatMap((name) =>
    list(columns ?? '').map((column) => `${name}(${sqlName(column)})`),
  );
  const agg = (functions === undefined ? (isCall ? operand : line.operand(isNoFile)) : calls.join(', '))?.replace(
    /\bmean\(/g,
    'avg(',
  );
  return key === undefined ? ['convert', '--agg', agg ?? 'count(*)'] : ['group', key, ...flag('--agg', agg)];
}

/** For arguments that have no simple counterpart: only the files are kept, after these words to start from. */
function startingFrom(...words: string[]): Verb {
  return (line) => [...words, ...line.words.splice(0).filter((word) => formatOfPath(word))];
}

const NO_SQL = 'csvjet leaves that to a database; csvjet convert FILE -o table.parquet gives DuckDB every value';

const pieces = (line: Line): string[] => ['-o', join(line.operand(isNoFile) ?? '.', '{}.csv')];

const VERBS: Readonly<Record<string, Verb>> = {
  'cat stack csvstack concat merge unsparsify': (line) => {
    const way = line.operand((word) => /^(?:rows|rowskey|columns|cols)$/.test(word));
    if (way?.startsWith('col')) return NO_SQL;
    return ['convert', ...(line.has('-n') ? ['--row-number', 'n'] : [])];
  },
  'input fixlengths in2csv from excel xlsx json jsonl': () => ['convert'],
  'fmt format csvformat': (line) => {
    const style = [undefined, 'all', 'nonnumeric', 'never'][Number(line.value('-U', '--out-quoting'))];
    return ['convert', ...flag('--out-delimiter', line.value('-t')), ...flag('--quote-style', style)];
  },
  'fix repair': () => ['convert', '--on-error', 'repair'],
  'tojson csvjson': (line) => ['convert', '--to', line.has('--stream') ? 'jsonl' : 'json'],
  tojsonl: () => ['convert', '--to', 'jsonl'],
  'to export': (line) => {
    const format = line.operand(isNoFile) ?? 'FORMAT';
    const output = line.operand((word) => word.endsWith(`.${format}`) && !existsSync(word));
    return ['convert', ...(output === undefined ? ['--to', format] : ['-o', output])];
  },
  'count wc nrows': (line) => {
    line.has('-l');
    return ['read', '--count'];
  },
  'headers header columns cols names': (line) => {
    line.has('-j', '--just-names');
    return ['read', '--headers'];
  },
  'stats stat csvstat summary describe frequency freq hist': (line) => {
    if (line.has('--count')) return ['read', '--count'];
    // sniff describes every column, in every way.
    line.value('-s', '--select', '-c', '--columns');
    line.has('--everything', '-E', '-A', '--freq');
    return ['sniff', '--stats'];
  },
  schema: () => ['sniff', '--report', 'schema'],
  'info detect inspect': () => ['sniff'],
  'check lint csvlint clean csvclean verify': () => ['validate'],
  'table view look csvlook show print pretty lens less': () => ['read', '--to', 'table'],
  'flatten flat': () => ['read', '--to', 'vertical'],
  index: () => ['read', '--count', '--index'],
  'cut csvcut': cut,
  drop: (line) => ['select-columns', dropping(line.operand(isNoFile) ?? 'COLUMNS')],
  reorder: (line) => {
    const columns = line.value('-f') ?? line.operand(isNoFile) ?? 'COLUMNS';
    return ['select-columns', line.has('-e') ? `...,${columns}` : `${columns},...`];
  },
  rename,
  label: (line) => ['convert', '--names', line.operand(isNoFile) ?? 'NAMES'],
  'safenames clean-names': () => ['convert', '--clean-names'],
  'enum nl': () => ['convert', '--row-number', 'index'],
  behead: () => ['convert', '--omit-header'],
  slice,
  tail: (line) => {
    const count = rowCount(line);
    // `+2` starts at the line after the header.
    if (!count.startsWith('+')) return ['head', '--tail', count];
    return ['convert', '--omit-header', ...flag('--skip', Number(count) > 2 ? Number(count) - 2 : undefined)];
  },
  'sample shuf': (line) => ['convert', '--random', rowCount(line)],
  'search grep csvgrep': (line) => ['convert', '--where', searchCondition(line)],
  'filter where': (line) => ['convert', '--where', filterCondition(line.operand(isNoFile) ?? 'CONDITION')],
  'dedup uniq unique distinct': (line) => {
    const columns = line.value('-s', '--select', '-g', '-f');
    line.has('-a');
    return ['convert', ...(columns === undefined ? ['--unique'] : ['--unique-by', columns])];
  },
  split: (line) => {
    const [column, size = '500'] = [line.value('-g'), line.value('-s', '--size', '-n', '-l')];
    return ['convert', ...(column === undefined ? ['--split', size] : ['--split-by', column]), ...pieces(line)];
  },
  partition: (line) => ['convert', '--split-by', line.operand(isNoFile) ?? 'COLUMN', ...pieces(line)],
  'sort csvsort': sort,
  'join joinp csvjoin': joinTables,
  'groupby agg stats1 count-distinct': aggregate,
  top: (line) => ['sort', `${line.value('-f') ?? line.operand(isNoFile) ?? 'COLUMN'} desc`, '--limit', rowCount(line)],
  'put map apply replace transform': startingFrom('convert', '--set', 'NAME = EXPRESSION'),
  'fill fill-down': startingFrom('convert', '--fill-down', 'COLUMNS'),
  'unpivot melt': startingFrom('convert', '--unpivot', 'COLUMNS'),
  'pivot pivotp': startingFrom('group', 'COLUMNS', '--pivot', 'COLUMN', '--agg', 'sum(VALUE)'),
  'sql sqlp csvsql query transpose reverse tac': () => NO_SQL,
};

export function verbNamed(name: string): Verb | undefined {
  return Object.entries(VERBS).find(([names]) => names.split(' ').includes(name))?.[1];
}
