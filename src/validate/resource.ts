import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import type { InputOptions, Options } from '../base/options.js';
import { quoted } from '../base/text.js';
import type { ForeignKey, TableSchema } from '../values/schema/schema.js';
import { FileValidation, structurePlanner } from './file.js';
import { KeySet } from './keys/key-set.js';
import type { Reference } from './keys/keys.js';
import type { FileReport, ValidationSettings, ValidationWarning } from './report.js';
import { schemaPlanner, targetPlanner } from './table-schema.js';

/** An input, with the options that describe it. If a foreign key refers to it, it is opened more than once. */
export interface Part {
  open(): InputSpec;
  options?: InputOptions;
}

/** A table, which may be stored in several parts. */
export interface Resource {
  name?: string;
  parts: Part[];
  schema?: TableSchema;
}

export function partOptions(part: Part, given: Options): Options {
  return { ...part.options, ...given };
}

/**
 * The values that some fields have in a table, read in a pass of their own. So a key can point forward, and yet no
 * row has to wait in memory. Undefined if a fault, which that table's own report has, hides some of them.
 */
async function gatherTargets(
  { parts, schema }: Resource,
  names: string[],
  options: Options,
  events: Events,
): Promise<KeySet | undefined> {
  if (!schema) return undefined;
  const targets = new KeySet();
  const positions = names.map((wanted) => schema.fields.findIndex(({ name }) => name === wanted));
  let isComplete = true;
  const planner = targetPlanner(schema, positions, targets, () => {
    isComplete = false;
  });
  for (const part of parts) {
    const quiet = events.with({ reject: undefined, progress: undefined });
    const pass = new FileValidation(part.open(), planner, partOptions(part, options), quiet, { maxErrors: 0 });
    await pass.run();
    isComplete &&= pass.isComplete;
  }
  return isComplete ? targets : undefined;
}

function uncheckedKey({ reference }: ForeignKey, target: Resource | undefined): ValidationWarning {
  const table = reference.resource === undefined ? 'this table' : quoted(reference.resource);
  const reason = target ? 'its keys could not all be read' : 'that table is not part of this run';
  const hint = target ? 'mend its errors first' : '--package checks keys across tables';
  return {
    code: 'unchecked-foreign-key',
    message: `a foreign key to ${table} was not checked: ${reason}`,
    hint,
    count: 1,
  };
}

/** Validates a table's parts. `others` are the tables that its foreign keys may name. */
export async function validateResource(
  resource: Resource,
  others: readonly Resource[],
  options: Options,
  events: Events,
  settings: ValidationSettings,
): Promise<FileReport[]> {
  const { schema, parts } = resource;
  const references: Reference[] = [];
  const warnings: ValidationWarning[] = [];
  const gathered = new Map<string, KeySet | undefined>();
  for (const key of schema?.foreignKeys ?? []) {
    const { reference } = key;
    const target = reference.resource === undefined ? resource : others.find(({ name }) => name === reference.resource);
    const id = JSON.stringify(reference);
    if (!gathered.has(id)) gathered.set(id, target && (await gatherTargets(target, reference.fields, options, events)));
    const targets = gathered.get(id);
    if (targets) references.push({ ...key, targets });
    else warnings.push(uncheckedKey(key, target));
  }

  const planner = schema ? schemaPlanner(schema, references) : structurePlanner;
  const reports: FileReport[] = [];
  for (const part of parts) {
    const report = await new FileValidation(part.open(), planner, partOptions(part, options), events, settings).run(
      warnings.splice(0),
    );
    reports.push(report);
    if (settings.failFast && !report.valid) break;
  }
  return reports;
}
