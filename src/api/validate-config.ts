// Drafts a configuration. That takes both `sniff`, for the schemas, and `validate`, to see that the folder passes them.

import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { host } from '../base/host.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { plural, printable } from '../base/text.js';
import { type DraftedTable, draftTables } from '../sniff/draft/config.js';
import { CONFIG_NAMES, isTableName } from '../validate/load/folder.js';
import { keptFiles } from '../validate/load/git-ignore.js';
import { portablePath } from '../validate/paths.js';
import { validateInputs } from '../validate/validate.js';

export interface ConfigRequest {
  /** Whether the schemas get constraints. */
  constraints?: boolean;
  /** Where the configuration will be saved, since its paths start from there. Default: in the folder. */
  path?: string;
}

const WARN_COMMENT = ' Errors today. Mend them, or keep them in a baseline; then remove this.';

/** Makes warnings of the errors that an entry's files have. A row that passes as a result may show others. */
async function warnOfErrors(entry: DraftedTable, path: string, events: Events): Promise<void> {
  for (;;) {
    const unsaved = new Map([[path, JSON.parse(JSON.stringify({ tables: [entry] }))]]);
    const { files } = await validateInputs([], {}, events.muted(), { config: path, unsaved, maxErrors: 1 });
    const codes = files.flatMap(({ errorCounts }) => Object.keys(errorCounts));
    const warn = [...new Set([...(entry.warn ?? []), ...codes])].sort();
    if (warn.length === (entry.warn?.length ?? 0)) return;
    entry.warn = warn;
    for (const { file, errorCount, errors } of files.filter(({ valid }) => !valid)) {
      const message = `the draft lets ${plural(errorCount, 'error')} pass as warnings; the first: ${errors[0].message}`;
      const hint = `mend them or save them with validate ${option('updateBaseline')}, and remove the entry's warn`;
      events.tell({ code: 'drafted-warning', file, line: errors[0].line, message, hint });
    }
  }
}

function toYaml(tables: readonly DraftedTable[]): string {
  const yaml = host().yaml();
  const document = new yaml.Document({ tables }, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  yaml.visit(document, {
    // A field on each line reads as a list of the columns.
    Pair(_, { key, value }) {
      if (!yaml.isScalar(key) || !yaml.isSeq(value)) return;
      if (key.value === 'fields') for (const field of value.items) if (yaml.isMap(field)) field.flow = true;
      if (key.value === 'warn') Object.assign(value, { flow: true, comment: WARN_COMMENT });
    },
    Scalar(_, node) {
      if (typeof node.value === 'string' && printable(node.value) !== node.value) node.type = 'QUOTE_DOUBLE';
    },
  });
  const text = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
  // Controls are left only between double quotes, where the escapes of `printable` are YAML's too.
  return text.replaceAll('\x7f', '\\u007f').split('\n').map(printable).join('\n');
}

/** The text of a csvjet.yaml that the tables of a folder pass. */
export async function draftConfig(
  folder: string,
  options: Options,
  events: Events,
  request: ConfigRequest,
): Promise<string> {
  const { files } = host();
  const { dirname, join, relative, resolve } = files.paths;
  if (files.status(folder)?.kind !== 'folder') {
    files.checkReadable(folder);
    throw usageError(`a configuration is drafted for a folder, and ${folder} is none`, 'give the folder that holds it');
  }
  const { constraints = false, path = join(folder, CONFIG_NAMES[0]) } = request;
  const home = dirname(path);
  const tables = keptFiles(folder).filter(isTableName);
  if (tables.length === 0) throw usageError(`there is no table in ${folder}`);
  const paths = tables.map((table) => portablePath(relative(resolve(home), resolve(folder, table))));
  const entries = await draftTables(home, paths, options, events.with({ reject: undefined }), constraints);
  for (const entry of entries) await warnOfErrors(entry, path, events);
  return toYaml(entries);
}
