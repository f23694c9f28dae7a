import {
  checkOptions,
  eachTable,
  flagsReport,
  isFolder,
  jsonReport,
  loadConfigDraft,
  loadSchemaDraft,
  loadSqlReport,
  loadTextReport,
  type SniffResult,
  schemaReport,
  sniffInput,
} from '../src/api/sniff-job.js';
import { CsvjetError, isDataFault, usageError } from '../src/base/errors.js';
import type { Events } from '../src/base/events.js';
import type { InputSpec } from '../src/base/io/input.js';
import type { Options } from '../src/base/options.js';
import { eraseProgress, guardFiles, inputSpecs, withContext, withOutput } from './context.js';
import type { SniffSettings } from './sniff.js';
import { isTerminal, print, terminalWidth, usesColor } from './terminal/streams.js';

type Report = NonNullable<SniffSettings['report']>;

function chooseReport({ report, stats, merge, constraints, output, sqlDialect, outTable }: SniffSettings): Report {
  const forSql = sqlDialect ? '--sql-dialect' : outTable !== undefined && '--out-table';
  if (forSql && report !== 'sql') throw usageError(`${forSql} needs --report sql`);
  const drafting = merge ? '--merge' : constraints && '--constraints';
  const chosen = report ?? (drafting ? 'schema' : output === undefined && isTerminal(1) ? 'text' : 'json');
  if (drafting && chosen !== 'schema' && (merge || chosen !== 'config'))
    throw usageError(`${drafting} and --report ${chosen} contradict each other`, `${drafting} is for --report schema`);
  if (stats && chosen !== 'text' && chosen !== 'json') {
    throw usageError(
      `--stats and ${drafting || `--report ${chosen}`} contradict each other`,
      '--stats is for --report text and --report json',
    );
  }
  return chosen;
}

/** For the reports that have no place for notes. */
function tellNotes({ notes, file }: SniffResult, events: Events): void {
  for (const note of notes) events.tell({ ...note, file }, note.count);
}

/** One schema for all of `specs`. */
async function schemaOf(specs: readonly InputSpec[], settings: SniffSettings, options: Options, events: Events) {
  return (await loadSchemaDraft()).draftSchema(specs, options, events, settings.constraints);
}

async function configOf(files: readonly string[], settings: SniffSettings, options: Options, events: Events) {
  if (files.length > 1) throw usageError('--report config takes one folder', 'give the folder that holds them all');
  const { constraints, output: path } = settings;
  return (await loadConfigDraft()).draftConfig(files[0], options, events, { constraints, path });
}

async function describe(
  spec: InputSpec,
  isOneOfSeveral: boolean,
  settings: SniffSettings,
  options: Options,
  events: Events,
): Promise<string> {
  const { output, count, stats, maxWidth } = settings;
  const report = chooseReport(settings);
  if (report === 'sql') return (await loadSqlReport()).sqlReport(spec, options, events);
  if (report === 'schema') return schemaReport(await schemaOf([spec], settings, options, events), isOneOfSeveral);
  const result = await sniffInput(spec, options, events, { count, stats });
  if (report === 'json') return jsonReport(result);
  if (report === 'text') {
    const [{ textReport }, { styleFor }] = await Promise.all([loadTextReport(), import('./terminal/style.js')]);
    const { paint, drawTable } = await styleFor(output ?? 1, settings);
    const width = maxWidth ?? (output === undefined ? terminalWidth(1) : undefined);
    return textReport(result, paint, width, drawTable) + (isOneOfSeveral ? '\n' : '');
  }
  tellNotes(result, events);
  return flagsReport(result, isOneOfSeveral);
}

/** Reports on each input. One that fails does not stop the rest, unless the report goes to a file or is merged. */
export async function runSniff(operands: string[], settings: SniffSettings): Promise<number> {
  const { output, merge } = settings;
  const isConfig = chooseReport(settings) === 'config';
  const files = isConfig && operands.length === 0 ? ['.'] : operands;
  const given = inputSpecs(files);
  guardFiles(files, { '--output': output ?? '-' });
  return withContext(files, settings, (options, events) =>
    withOutput(output, async (sink) => {
      checkOptions(options);
      if (isConfig) {
        await sink.write(Buffer.from(await configOf(files, settings, options, events)));
        return 0;
      }
      const found: InputSpec[][] = [];
      for (const spec of given) found.push(merge || isFolder(spec) ? await eachTable(spec, options, events) : [spec]);
      const specs = found.flat();
      if (merge) await sink.write(Buffer.from(schemaReport(await schemaOf(specs, settings, options, events), false)));
      let status = 0;
      for (const spec of merge ? [] : specs) {
        const text = await describe(spec, specs.length > 1, settings, options, events).catch(async (error) => {
          if (!(error instanceof CsvjetError) || specs.length === 1 || output !== undefined) throw error;
          const { formatError } = await import('./terminal/messages.js');
          eraseProgress();
          print(2, formatError(error, usesColor(2, settings)));
          status = Math.max(status, isDataFault(error) ? 1 : 2);
        });
        if (text) await sink.write(Buffer.from(text));
      }
      return status;
    }),
  );
}
