import { CsvjetError, isDataFault } from '../src/base/errors.js';
import { checkOptions } from '../src/engine/options/check.js';
import { flagsReport } from '../src/sniff/reports/flags.js';
import { jsonReport, schemaReport } from '../src/sniff/reports/json.js';
import { textReport } from '../src/sniff/reports/text.js';
import { type SniffResult, sniffInput } from '../src/sniff/sniff.js';
import { eraseProgress, guardFiles, inputSpecs, withContext, withOutput } from './context.js';
import type { SniffSettings } from './sniff.js';
import { formatError, palette } from './terminal/messages.js';
import { isTerminal, print, usesColor } from './terminal/streams.js';

/** Reports on each input. One that fails does not stop the rest, unless the report goes to a file. */
export async function runSniff(files: string[], settings: SniffSettings): Promise<number> {
  const { output, count } = settings;
  const specs = inputSpecs(files);
  guardFiles(files, { '--output': output ?? '-' });
  const report = settings.report ?? (output === undefined && isTerminal(1) ? 'text' : 'json');
  const paint = palette(output === undefined ? usesColor(1, settings) : settings.colorMode === 'always');
  const isSeveral = specs.length > 1;
  const render = {
    text: (result: SniffResult) => textReport(result, paint) + (isSeveral ? '\n' : ''),
    json: jsonReport,
    schema: schemaReport,
    flags: flagsReport,
  }[report];

  return withContext(files, settings, (options, events) =>
    withOutput(output, async (sink) => {
      checkOptions(options);
      let status = 0;
      for (const spec of specs) {
        const result = await sniffInput(spec, options, events, { count, whole: report === 'schema' }).catch((error) => {
          if (!(error instanceof CsvjetError) || !isSeveral || output !== undefined) throw error;
          eraseProgress();
          print(2, formatError(error, usesColor(2, settings)));
          status = Math.max(status, isDataFault(error) ? 1 : 2);
        });
        if (!result) continue;
        const hasPlaceForNotes = report === 'text' || report === 'json';
        for (const note of hasPlaceForNotes ? [] : result.notes) {
          events.tell({ ...note, file: result.file }, note.count);
        }
        await sink.write(Buffer.from(render(result, isSeveral)));
      }
      return status;
    }),
  );
}
