import { usageError } from '../src/base/errors.js';
import type { Events } from '../src/base/events.js';
import type { InputSpec } from '../src/base/io/input.js';
import type { Sink } from '../src/base/io/sink.js';
import type { Options } from '../src/base/options.js';
import type { ValidationReport } from '../src/validate/report.js';
import { validateInputs } from '../src/validate/validate.js';
import { inputSpecs, isClosedPipe, isSameFile, withContext, withOutput } from './context.js';
import { usesColor } from './terminal/streams.js';
import type { ValidateSettings } from './validate.js';

const CHUNK_LENGTH = 64 * 1024;

async function render(report: ValidationReport, settings: ValidateSettings): Promise<Iterable<string>> {
  const { strict = false, output, colorMode, quiet } = settings;
  switch (settings.report) {
    case 'json':
      return (await import('../src/validate/reports/json.js')).jsonReport(report);
    case 'junit':
      return (await import('../src/validate/reports/junit.js')).junitReport(report, strict);
    case 'sarif':
      return (await import('../src/validate/reports/sarif.js')).sarifReport(report, strict);
    case 'github':
      return (await import('../src/validate/reports/github.js')).githubReport(report, strict);
    default: {
      const color = output === undefined ? usesColor(1, settings) : colorMode === 'always';
      return (await import('./terminal/text-report.js')).textReport(report, color, quiet);
    }
  }
}

/** A reader that has seen enough may close the pipe: the verdict stands all the same. */
async function writePieces(pieces: Iterable<string>, sink: Sink): Promise<void> {
  let chunk = '';
  try {
    for (const piece of pieces) {
      chunk += piece;
      if (chunk.length < CHUNK_LENGTH) continue;
      await sink.write(Buffer.from(chunk));
      chunk = '';
    }
    await sink.write(Buffer.from(chunk));
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
}

function refuseToReplace(inputs: readonly unknown[], { output, rejects }: ValidateSettings): void {
  for (const [flag, target] of Object.entries({ '--output': output, '--rejects': rejects })) {
    if (target !== undefined && inputs.some((input) => typeof input === 'string' && isSameFile(target, input))) {
      throw usageError(`${flag} would replace the input ${target}`);
    }
  }
}

async function check(
  specs: InputSpec[],
  options: Options,
  events: Events,
  settings: ValidateSettings,
): Promise<ValidationReport> {
  if (settings.packageFile === undefined) return validateInputs(specs, options, events, settings);
  const report = await (await import('../src/validate/package.js')).validatePackage(
    settings.packageFile,
    options,
    events,
    settings,
  );
  // Only now is it known which files the package has. Nothing has been replaced yet.
  refuseToReplace(
    report.files.map(({ file }) => file),
    settings,
  );
  return report;
}

/** The work of the `validate` command, which is loaded only for it. */
export async function runValidation(files: string[], settings: ValidateSettings): Promise<number> {
  const { packageFile, schema, dialectFile, output } = settings;
  if (packageFile !== undefined && files.length > 0) throw usageError('--package names its own files: give no others');
  const specs = packageFile === undefined ? inputSpecs(files) : [];
  refuseToReplace([...files, schema, packageFile, dialectFile], settings);
  return withContext(files, settings, (options, events) =>
    withOutput(output, async (sink) => {
      const report = await check(specs, options, events, settings);
      await writePieces(await render(report, settings), sink);
      return report.valid ? 0 : 1;
    }),
  );
}
