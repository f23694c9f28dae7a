import { checkOutputName, convertToFiles, type PlannedTable, usingTable, writeTable } from '../src/api/convert.js';
import { hasTrait, outputFormatOfPath } from '../src/api/options-table.js';
import { usageError } from '../src/base/errors.js';
import type { Events } from '../src/base/events.js';
import type { InputSpec } from '../src/base/io/input.js';
import type { Options, OutputFormat } from '../src/base/options.js';
import type { Table } from '../src/base/table/table.js';
import { fileSystem } from '../src/node/file-system.js';
import { guardFiles, inputSpecs, refuseForgottenSelector, standardOutput, withContext } from './context.js';
import type { FlagGroup, Settings } from './flags/flag.js';
import { badRowFlags, generalFlags, inputGroups, outputGroups, stepGroups, typeFlags } from './flags/groups.js';
import { isTerminal, isTerminalPath, pageTable, terminalWidth, usesColor } from './terminal/streams.js';

export const PIPELINE_GROUPS: readonly FlagGroup[] = [
  ...stepGroups,
  ...outputGroups,
  ...inputGroups,
  badRowFlags,
  typeFlags,
  generalFlags,
];

/** What sets one pipeline command apart. With no format, the output is delimited as the input was. */
export interface PipelineDefaults {
  inPipe?: OutputFormat;
  onTerminal?: OutputFormat;
  expectsJson?: boolean;
}

/** Folds `--rows` into `skip` and `limit`, which count within it. */
export function withRowRange<S extends Settings>(settings: S): S {
  const { rows, skip = 0, limit = Infinity } = settings;
  if (!rows) return settings;
  return {
    ...settings,
    rows: undefined,
    skip: rows.skip + skip,
    limit: Math.max(Math.min(rows.limit - skip, limit), 0),
  };
}

function joinedSpec(name: string): InputSpec {
  const [spec, ...others] = inputSpecs([name]);
  if (others.length === 0) return spec;
  throw usageError(
    `--join takes one table, but ${name} matches ${others.length + 1} files`,
    'a folder is read as one table',
  );
}

async function withInputs<T>(
  files: readonly string[],
  settings: Settings,
  expectsJson: boolean | undefined,
  job: (specs: InputSpec[], options: Options, events: Events) => Promise<T>,
): Promise<T> {
  await refuseForgottenSelector(files, settings.columns, '--columns SELECTOR FILE');
  await refuseForgottenSelector(files, settings.uniqueBy, '--unique-by SELECTOR FILE');
  await refuseForgottenSelector(files, settings.splitBy, '--split-by COLUMN FILE');
  await refuseForgottenSelector(files, settings.groupBy, '--group-by SELECTOR FILE');
  await refuseForgottenSelector(files, [settings.sort].flat()[0], '--sort KEYS FILE');
  const specs = inputSpecs(files);
  const joined = settings.join?.map((spec) => ('path' in spec ? spec.path : '-')) ?? [];
  const all = joined.length > 0 ? [...(files.length > 0 ? files : ['-']), ...joined] : files;
  // This refuses a run that would read standard input twice.
  if (joined.length > 0) inputSpecs(all);
  const join = settings.join && joined.map(joinedSpec);
  return withContext(all, withRowRange(settings), (options, events) =>
    job(specs, { ...options, join, expectsJson, maySeekTail: true }, events),
  );
}

/** Runs `job` on the inputs as one table, for an output that is no table: a count, a cell or the names. */
export function withTable<T>(
  files: readonly string[],
  settings: Settings,
  job: (table: PlannedTable, options: Options, events: Events) => Promise<T>,
): Promise<T> {
  if (settings.split !== undefined || settings.splitBy !== undefined) {
    throw usageError('--split and --split-by write tables, but --count, --cell and --headers do not');
  }
  guardFiles(files, { '--output': settings.output ?? '-' });
  return withInputs(files, settings, undefined, (specs, options, events) =>
    usingTable(specs, options, events, (table) => job(table, options, events)),
  );
}

/** Options that only delimited output has, so that giving one asks for it. */
export function asksForDelimited({
  outDelimiter,
  outQuote,
  outEscape,
  outNewline,
  quoteStyle,
  excel,
}: Settings): boolean {
  return [outDelimiter, outQuote, outEscape, outNewline, quoteStyle, excel].some((option) => option !== undefined);
}

/** `head` and `select-columns` keep the input's delimiter in a `.csv` file too, unless it is a tab. */
function keepDelimiter({ delimiter }: Table, options: Options): Options {
  if (options.to !== 'csv' || options.append || delimiter === '\t') return options;
  return { ...options, outDelimiter: options.outDelimiter ?? delimiter };
}

function chooseFormat(settings: Settings, { inPipe, onTerminal }: PipelineDefaults): OutputFormat | undefined {
  const { to, output, arrays, nest, omitEmpty } = settings;
  const asked = to ?? (output === undefined ? undefined : outputFormatOfPath(output));
  const followsFile = settings.append && (inPipe !== 'jsonl' || fileSystem.status(output ?? '')?.size);
  if (asked !== undefined || followsFile) return asked;
  const isShaped = inPipe === 'jsonl' ? arrays || nest || omitEmpty : asksForDelimited(settings);
  return output === undefined && !isShaped && isTerminal(1) ? onTerminal : inPipe;
}

/** The settings with the output's format, and for a screen its width and colour. It refuses an output that cannot be. */
export function outputSettings<S extends Settings>(given: S, defaults: PipelineDefaults): S {
  const { output } = given;
  if (given.append && output === undefined) throw usageError('--append needs a file: give it with --output');
  if (output !== undefined) checkOutputName(output, given);
  const settings = { ...given, to: chooseFormat(given, defaults) };
  if (!hasTrait(settings.to ?? 'csv', 'text') && (output === undefined ? isTerminal(1) : isTerminalPath(output))) {
    throw usageError(
      `${settings.to} is a binary format, and is not sent to a terminal`,
      'write it to a file with --output',
    );
  }
  if (hasTrait(settings.to ?? 'csv', 'screen')) {
    const paging = output === undefined && settings.to === 'table' ? pageTable() : undefined;
    // A width that was asked for holds in the pager too.
    settings.paging = paging && given.maxWidth !== undefined ? { ...paging, scrollsSideways: false } : paging;
    settings.maxWidth ??= output === undefined ? terminalWidth(1) : undefined;
    settings.color = output === undefined ? usesColor(1, settings) : settings.colorMode === 'always';
  }
  return settings;
}

/** The one pipeline behind every command that turns a table into a table. */
export async function runPipeline(
  files: readonly string[],
  given: Settings,
  defaults: PipelineDefaults,
): Promise<number> {
  const [{ output }, settings] = [given, outputSettings(given, defaults)];
  const isAsInput = given.to === undefined && defaults.inPipe === undefined;
  await withInputs(files, settings, defaults.expectsJson, (specs, options, events) =>
    output === undefined
      ? usingTable(specs, options, events, (table) => writeTable(table, standardOutput(), options, events))
      : convertToFiles(specs, output, options, events, isAsInput ? keepDelimiter : undefined),
  );
  return 0;
}
