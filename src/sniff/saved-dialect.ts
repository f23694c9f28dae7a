import { CsvjetError, ioError, usageError } from '../base/errors.js';
import { host } from '../base/host.js';
import { byHost } from '../base/mention.js';
import type { InputFormat, InputOptions } from '../base/options.js';
import { quoted } from '../base/text.js';
import { FORMATS } from '../engine/registry.js';
import { type DialectOptions, dialectOptions, propertiesOf, withoutUndefined } from '../values/schema/table-dialect.js';

/** The options that pin what a `sniff` report found. Properties from later releases are passed over. */
export function reportOptions(report: object): DialectOptions & { member?: string } {
  const get = propertiesOf(report);
  const { dialect, quote, members } = report as { dialect?: unknown; quote?: unknown; members?: unknown };
  const format = get('format', 'text');
  if (format !== undefined && !FORMATS.some(({ name, reader }) => name === format && reader)) {
    throw usageError(`there is no input format named ${quoted(format)}`);
  }
  const encoding = get('encoding', 'text');
  // Past the part that was read, ASCII may still turn out to be the start of a code page.
  const isUnproven = encoding === 'utf-8' && get('rowsExact', 'true or false') === false;
  const headerRows = get('headerRows', 'a whole number');
  const layout = dialect && {
    ...dialectOptions(dialect),
    ...withoutUndefined({ skipLines: get('skipLines', 'a whole number'), newline: get('newline', 'text') }),
    ...(headerRows !== undefined && { header: headerRows === 0 ? false : undefined }),
    ...(headerRows !== undefined && headerRows > 1 && { headerRows }),
    ...(quote === false && { quote, escape: propertiesOf(dialect)('escapeChar', 'text') }),
  };
  return withoutUndefined({
    member: Array.isArray(members) && members.length > 1 ? get('member', 'text') : undefined,
    from: format as InputFormat | undefined,
    encoding: isUnproven ? undefined : encoding,
    sheet: get('sheet', 'a name or a position'),
    table: get('table', 'a name or a position'),
    jsonPath: get('jsonPath', 'text'),
    skipLines: get('skipLines', 'a whole number') || undefined,
    ...(layout as DialectOptions | undefined),
  });
}

/** The options that a `sniff` report or a Table Dialect stands for, less those that would clash with the `given` ones. */
export function savedOptions(descriptor: unknown, given: InputOptions = {}): DialectOptions {
  const isReport = typeof descriptor === 'object' && descriptor !== null && 'dialect' in descriptor;
  const saved = isReport ? reportOptions(descriptor) : dialectOptions(descriptor);
  if (given.header !== undefined || given.headerRows !== undefined) saved.header = saved.headerRows = undefined;
  if (given.quote !== undefined && saved.escape === saved.quote) saved.escape = undefined;
  return withoutUndefined(saved);
}

function parse(path: string): unknown {
  let text: string;
  try {
    const bytes = host().files.read(path);
    // Windows PowerShell saves redirected output as UTF-16.
    text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    throw ioError('read', path, error);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\{"file":.*\n\{"file":/.test(text))
      throw usageError('this describes several inputs', 'keep one of its lines');
    throw usageError(
      `this is not valid JSON: ${(error as Error).message}`,
      `save it from ${byHost('sniff --report json', 'the result of sniff')}`,
    );
  }
}

/** The same for a `--dialect` file. */
export function loadDialectFile(path: string, given?: InputOptions): DialectOptions {
  try {
    return savedOptions(parse(path), given);
  } catch (error) {
    if (!(error instanceof CsvjetError) || error.file !== undefined) throw error;
    throw new CsvjetError(error.code, error.message, { file: path, hint: error.hint });
  }
}
