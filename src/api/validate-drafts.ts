// The library's ways to draft what describes a table: a schema, a configuration, SQL.
import { usageError } from '../base/errors.js';
import { BOOLEAN, type Rules, STRING, STRINGS, shown } from '../base/rules.js';
import { rulesOf } from '../engine/options/option.js';
import { TYPE_OPTIONS } from '../engine/options/types.js';
import type { DraftedSchema } from '../sniff/result.js';
import { readingContext } from './contexts.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { CONVERT, SOURCE } from './option-rules.js';
import type { ConvertOptions, MeaningOptions, SourceOptions } from './options.js';
import type { SniffOptions } from './sniff.js';
import { type FileReference, pathOf, type Source } from './source.js';
import { rewording } from './wording.js';

export interface DraftOptions extends SourceOptions, Pick<SniffOptions, 'nulls' | 'decimalChar' | 'groupChar'> {
  /** Adds the constraints and formats that are likely to hold for the next rows. */
  constraints?: boolean;
}

const DRAFT: Rules<DraftOptions> = {
  ...SOURCE,
  nulls: STRINGS,
  decimalChar: STRING,
  groupChar: STRING,
  constraints: BOOLEAN,
};

/** Reads a source whole, or several, and drafts a Table Schema that each of them passes. */
export function draftSchema(source: Source | readonly Source[], given: DraftOptions = {}): Promise<DraftedSchema> {
  return rewording(async () => {
    const { constraints, ...reading } = readingOptions('draftSchema', given, DRAFT);
    const { specs, options, events, finish } = startJob(source, reading);
    try {
      return await (await import('../sniff/draft/schema.js')).draftSchema(specs, options, events, constraints);
    } finally {
      await finish();
    }
  });
}

export interface DraftSqlOptions
  extends SourceOptions,
    MeaningOptions,
    Pick<ConvertOptions, 'sqlDialect' | 'outTable'> {}

const DRAFT_SQL: Rules<DraftSqlOptions> = {
  ...SOURCE,
  ...rulesOf(TYPE_OPTIONS),
  sqlDialect: CONVERT.sqlDialect,
  outTable: STRING,
};

/** Reads a source whole, and gives the `CREATE TABLE` whose types hold every value. */
export function draftSql(source: Source, given: DraftSqlOptions = {}): Promise<string> {
  return rewording(async () => {
    const { specs, options, events, finish } = startJob([source], readingOptions('draftSql', given, DRAFT_SQL));
    try {
      return await (await import('../sniff/reports/sql.js')).sqlReport(specs[0], options, events);
    } finally {
      await finish();
    }
  });
}

/** Drafts the text of a csvjet.yaml, to be saved in the folder, that the folder's tables pass. */
export function draftConfig(folder: FileReference, given: DraftOptions = {}): Promise<string> {
  return rewording(async () => {
    const { constraints, ...reading } = readingOptions('draftConfig', given, DRAFT);
    const path = pathOf(folder);
    if (path === undefined) throw usageError(`a folder must be { path } or a file: URL, not ${shown(folder)}`);
    const { options, events } = readingContext(reading);
    const text = await (await import('./validate-config.js')).draftConfig(path, options, events, { constraints });
    events.flush();
    return text;
  });
}
