import {
  checkOptions,
  draftSchema,
  eachTable,
  flagsReport,
  isFolder,
  jsonReport,
  loadSqlReport,
  loadSurvey,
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
  if (drafting && chosen !== 'schema')
    throw usageError(`${drafting} and --report ${chosen} contradict each other`, `${drafting} is for --report schema`);
  if (stats && (chosen === 'schema' || chosen === 'flags' || chosen === 'sql')) {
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
async function draft(
  specs: readonly InputSpec[],
  { constraints = false }: SniffSettings,
  options: Options,
  events: Events,
) {
  const survey = new (await loadSurvey()).Survey(constraints);
  for (const spec of specs) tellNotes(await sniffInput(spec, options, events, { whole: true, survey }), events);
  return draftSchema(survey, constraints);
}

async function describe(
  spec: InputSpec,
  isOneOfSeveral: boolean,
  settings: SniffSettings,
  options: Options,
  events: Events,
): Promise<string> {
  const { output, count, stats, constraints, maxWidth } = settings;
  const report = chooseReport(settings);
  if (report === 'sql') return (await loadSqlReport()).sqlReport(spec, options, events);
  if (constraints) return schemaReport(await draft([spec], settings, options, events), options, isOneOfSeveral);
  const result = await sniffInput(spec, options, events, { count, stats, whole: report === 'schema' });
  if (report === 'json') return jsonReport(result);
  if (report === 'text') {
    const [{ textReport }, { palette }] = await Promise.all([loadTextReport(), import('./terminal/messages.js')]);
    const paint = palette(output === undefined ? usesColor(1, settings) : settings.colorMode === 'always');
    const width = maxWidth ?? (output === undefined ? terminalWidth(1) : undefined);
    return textReport(result, paint, width) + (isOneOfSeveral ? '\n' : '');
  }
  tellNotes(result, events);
  return report === 'flags'
    ? flagsReport(result, isOneOfSeveral)
    : schemaReport({ fields: result.fields }, options, isOneOfSeveral);
}

/** Reports on each input. One that fails does not stop the rest, unless the report goes to a file or is merged. */
export async function runSniff(files: string[], settings: SniffSettings): Promise<number> {
  const { output, merge } = settings;
  const given = inputSpecs(files);
  chooseReport(settings);
  guardFiles(files, { '--output': output ?? '-' });
  return withContext(files, settings, (options, events) =>
    withOutput(output, async (sink) => {
      checkOptions(options);
      const found: InputSpec[][] = [];
      for (const spec of given) found.push(merge || isFolder(spec) ? await eachTable(spec, options, events) : [spec]);
      const specs = found.flat();
      if (merge)
        await sink.write(Buffer.from(schemaReport(await draft(specs, settings, options, events), options, false)));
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
