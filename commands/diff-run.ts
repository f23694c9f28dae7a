// The work of the `diff` command, which is loaded only for it.
import {
  compareInputs,
  type DiffSummary,
  diffHtml,
  diffMarkdown,
  diffText,
  EXAMPLES,
  noteColumnChanges,
  PAGE_EXAMPLES,
  writeTable,
  writeTableToFile,
} from '../src/api/diff-job.js';
import { CsvjetError, isDataFault, usageError } from '../src/base/errors.js';
import {
  eraseProgress,
  guardFiles,
  inputSpecs,
  isClosedPipe,
  standardOutput,
  withContext,
  withOutput,
} from './context.js';
import type { DiffSettings } from './diff.js';
import { asksForDelimited, outputSettings } from './pipeline.js';
import { palette } from './terminal/messages.js';
import { isTerminal, usesColor } from './terminal/streams.js';

function render(summary: DiffSummary, { report, output, ...settings }: DiffSettings): Iterable<string> {
  if (report === 'json') return [`${JSON.stringify(summary)}\n`];
  if (report !== 'text') return report === 'html' ? diffHtml(summary) : diffMarkdown(summary);
  return diffText(summary, palette(output === undefined ? usesColor(1, settings) : settings.colorMode === 'always'));
}

/** A reader that has seen enough may close the pipe: the verdict stands all the same. */
function unlessClosed(error: unknown): void {
  if (!isClosedPipe(error)) throw error;
}

async function compare(files: string[], given: DiffSettings): Promise<number> {
  const { output, to, rejects } = given;
  const isForPerson = output === undefined && to === undefined && !asksForDelimited(given) && isTerminal(1);
  const report = given.report ?? (isForPerson ? 'text' : undefined);
  const settings = report ? { ...given, report } : outputSettings(given, {});
  const specs = inputSpecs(files);
  if (specs.length !== 2) throw usageError(`diff takes two tables, but the names match ${specs.length} files`);
  // Unlike a table command's, this output never stands for its input.
  guardFiles(files, { '--output': output ?? '-', '--rejects': rejects }, { writesTable: !report });
  return withContext(files, settings, async (options, events) => {
    const { summary, table, examples } = await compareInputs(specs[0], specs[1], options, events);
    try {
      if (report) {
        summary.examples = await examples(report === 'html' ? PAGE_EXAMPLES : EXAMPLES);
        eraseProgress();
        const text = Buffer.from([...render(summary, settings)].join(''));
        await withOutput(output, async (sink) => sink.write(text)).catch(unlessClosed);
      } else {
        noteColumnChanges(summary, events);
        const written =
          output === undefined
            ? writeTable(table, standardOutput(), options, events)
            : writeTableToFile(table, output, options, events);
        await written.catch(unlessClosed);
      }
      return summary.same ? 0 : 1;
    } finally {
      await table.close();
    }
  });
}

export async function runDiff(files: string[], settings: DiffSettings): Promise<number> {
  try {
    return await compare(files, settings);
  } catch (error) {
    // The status 1 says that the tables differ, so a fault in the data must not have it.
    throw error instanceof CsvjetError && isDataFault(error)
      ? new CsvjetError('io-error', error.message, { ...error })
      : error;
  }
}
