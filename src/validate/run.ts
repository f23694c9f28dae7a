import type { Events } from '../base/events.js';
import { inputName } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import { quoted } from '../base/text.js';
import type { ForeignKey } from '../values/schema/schema.js';
import { type BatchCheck, type CheckSettings, createBatchCheck } from './checker.js';
import { type FileSettings, FileValidation } from './file.js';
import type { KeySet } from './keys/key-set.js';
import type { Reference } from './keys/keys.js';
import { FaultLog } from './log.js';
import { type FileReport, type Finding, fileReport, type ValidationReport, type ValidationWarning } from './report.js';
import { type Part, partOptions, type Resource } from './resource.js';
import type { SmallFiles } from './small-files.js';
import { type Planner, type Rule, structurePlanner } from './table-plan.js';
import type { SchemaUse } from './table-schema.js';
import { joinWeights, OPTIONAL_CODES, type Weights } from './weights.js';

/** What holds for every resource of a run. */
export interface RunSettings extends Pick<FileSettings, 'maxErrors' | 'failFast' | 'keepsCells' | 'valid'> {
  rules: readonly Rule[];
  weights: Weights;
}

/** With fewer, it does not pay to share a decoder between them. */
const MANY_FILES = 8;

const refersToItself = ({ schema }: Resource): boolean =>
  schema?.tableSchema?.foreignKeys.some(({ reference }) => reference.resource === undefined) ?? false;

function uncheckedKey({ reference }: ForeignKey, target: Resource | undefined): ValidationWarning {
  const table = reference.resource === undefined ? 'this table' : quoted(reference.resource);
  const reason = target ? 'its keys could not all be read' : 'that table is not part of this run';
  const hint = target ? 'mend its errors first' : 'a Data Package or a csvjet.yaml checks keys across tables';
  const message = `a foreign key to ${table} was not checked: ${reason}`;
  return { code: 'unchecked-foreign-key', message, hint, count: 1 };
}

/** Validates resources one after the other, into one report. */
export class ValidationRun {
  private readonly files: FileReport[] = [];
  private isValid = true;
  /** The keys that foreign keys refer to, by their table and then by their fields. */
  private readonly targets = new WeakMap<Resource, Map<string, KeySet | undefined>>();
  private latest?: { key: string; check: Promise<BatchCheck> };

  constructor(
    private readonly settings: RunSettings,
    private readonly options: Options,
    private readonly events: Events,
  ) {}

  async run(resources: readonly Resource[]): Promise<ValidationReport> {
    for (const resource of resources) {
      if (resource.isTogether) await this.checkTable(resource);
      else await this.checkEach(resource);
    }
    return { valid: this.isValid, files: this.files };
  }

  private get isOver(): boolean {
    return !this.isValid && this.settings.failFast === true;
  }

  /** Files that follow each other mostly have the same columns, and then share one check and its kernel. */
  private readonly checkFor = (settings: CheckSettings): Promise<BatchCheck> => {
    const key = JSON.stringify(settings);
    if (this.latest?.key !== key) this.latest = { key, check: createBatchCheck(settings, this.options) };
    return this.latest.check;
  };

  private weightsOf({ weights = new Map() }: Resource): Weights {
    return joinWeights(weights, this.settings.weights);
  }

  private rulesOf({ rules = [] }: Resource): Rule[] {
    return [...rules, ...this.settings.rules];
  }

  private async checkEach(resource: Resource): Promise<void> {
    const parts = resource.parts.filter(({ isUnasked }) => !isUnasked);
    const small = parts.length >= MANY_FILES ? await this.smallFilesOf(resource) : undefined;
    for (const part of parts) {
      if (this.isOver) return;
      const rows = await small?.passes(part, partOptions(part, this.options));
      if (rows === undefined) await this.checkAlone(resource, part);
      else if (!resource.isDependent)
        this.add(fileReport(inputName(part.open()), rows, this.logOf(resource, part).verdict()));
    }
  }

  /** For a file whose rows need no `FileValidation`. */
  private logOf(resource: Resource, part: Part): FaultLog {
    const known = resource.baseline?.forFile(inputName(part.open()));
    return new FaultLog(this.settings.maxErrors ?? Infinity, this.weightsOf(resource), known);
  }

  /** Undefined if a file without a fault would still give something to report or to write. */
  private async smallFilesOf(resource: Resource): Promise<SmallFiles | undefined> {
    const { schema, verify } = resource;
    const weights = this.weightsOf(resource);
    const checksMore = OPTIONAL_CODES.some((code) => weights.has(code));
    if (this.options.engine === 'plain' || this.settings.valid || checksMore || verify) return undefined;
    if (schema?.warnings.length || refersToItself(resource)) return undefined;
    const warnings: ValidationWarning[] = [];
    const planner = await this.plannerOf(resource, warnings);
    const settings = { planner, rules: this.rulesOf(resource), checkFor: this.checkFor };
    return warnings.length > 0 ? undefined : new (await import('./small-files.js')).SmallFiles(settings, this.events);
  }

  private async checkAlone(resource: Resource, part: Part): Promise<void> {
    const check = (only: Part): Promise<void> => this.checkTable({ ...resource, parts: [only] });
    if (!part.isStream || !refersToItself(resource)) return check(part);
    return (await import('./copy.js')).withCopy(part.open(), this.events, (open) => check({ ...part, open }));
  }

  private async checkTable(resource: Resource): Promise<void> {
    if (this.isOver) return;
    const { errors = [], warnings = [] } = (await resource.verify?.()) ?? {};
    const weights = this.weightsOf(resource);
    if (resource.isOpaque) return this.addOpaque(resource, errors, warnings);
    const { schema, parts, isDependent, baseline, itemType } = resource;
    const planner = await this.plannerOf(resource, warnings);
    const rules = this.rulesOf(resource);
    const settings = { ...this.settings, planner, rules, weights, baseline, itemType, checkFor: this.checkFor };
    // Those that were not asked for come first, so that a repeated key is found in those that were.
    for (const part of parts.filter(({ isUnasked }) => isUnasked)) await this.readQuietly(part, planner);
    for (const part of parts.filter(({ isUnasked }) => !isUnasked)) {
      const file = isDependent
        ? new FileValidation(
            part.open(),
            { ...settings, valid: undefined },
            partOptions(part, this.options),
            this.quiet,
          )
        : new FileValidation(part.open(), settings, partOptions(part, this.options), this.events);
      const report = await file.run(errors.splice(0), [...(schema?.warnings ?? []), ...warnings.splice(0)]);
      if (!isDependent || report.errorCounts['foreign-key']) this.add(report);
      if (this.isOver) return;
    }
  }

  private add(report: FileReport): void {
    this.files.push(report);
    this.isValid &&= report.valid;
  }

  /** A file that is no table is in the report only if there is something to say. */
  private addOpaque(resource: Resource, errors: Finding[], warnings: ValidationWarning[]): void {
    const [part] = resource.parts;
    const log = this.logOf(resource, part);
    for (const finding of errors) log.addFinding(finding);
    for (const warning of warnings) log.addNotice(warning);
    const found = log.verdict({ isStrict: this.options.strict, isFirstAlone: this.settings.failFast });
    if (found.errorCount + found.warnings.length > 0 || found.knownCount)
      this.add(fileReport(inputName(part.open()), 0, found));
  }

  private get quiet(): Events {
    return this.events.with({ reject: undefined, progress: undefined });
  }

  /** Reads a part for its keys alone. Returns whether every row was seen. */
  private async readQuietly(part: Part, planner: Planner): Promise<boolean> {
    const settings = { planner, rules: [], weights: new Map(), checkFor: this.checkFor, maxErrors: 0 };
    const pass = new FileValidation(part.open(), settings, partOptions(part, this.options), this.quiet);
    await pass.run();
    return pass.isComplete;
  }

  private schemaUse(resource: Resource): SchemaUse | undefined {
    const schema = resource.schema?.tableSchema;
    const takesMisnamed = ['blank-label', 'duplicate-label', 'incorrect-label'].some(
      (code) => (this.weightsOf(resource).get(code) ?? 'error') !== 'error',
    );
    return schema && { schema, ignoresCase: resource.ignoresCase, takesMisnamed };
  }

  /** Adds to `warnings` the foreign keys that cannot be checked. */
  private async plannerOf(resource: Resource, warnings: ValidationWarning[]): Promise<Planner> {
    const use = this.schemaUse(resource);
    if (!use) return resource.schema?.planner ?? structurePlanner;
    const references: Reference[] = [];
    for (const key of use.schema.foreignKeys) {
      const { resource: name, fields } = key.reference;
      const target = name === undefined ? resource : resource.siblings?.find((sibling) => sibling.name === name);
      const targets = target && (await this.targetsOf(target, fields));
      if (targets) references.push({ ...key, targets });
      else warnings.push(uncheckedKey(key, target));
    }
    return (await import('./table-schema.js')).schemaPlanner(use, references);
  }

  /**
   * The values that some fields have in a table, read in a pass of their own. So a key can point forward, and yet no
   * row has to wait in memory. Undefined if a fault, which that table's own report has, hides some of them.
   */
  private async targetsOf(resource: Resource, fields: readonly string[]): Promise<KeySet | undefined> {
    const known = this.targets.get(resource) ?? new Map<string, KeySet | undefined>();
    this.targets.set(resource, known);
    const [id, use] = [JSON.stringify(fields), this.schemaUse(resource)];
    if (known.has(id) || !use) return known.get(id);
    const targets = new (await import('./keys/key-set.js')).KeySet();
    let isComplete = true;
    const planner = (await import('./table-schema.js')).targetPlanner(use, fields, targets, () => {
      isComplete = false;
    });
    for (const part of resource.parts) if (!(await this.readQuietly(part, planner))) isComplete = false;
    return known.set(id, isComplete ? targets : undefined).get(id);
  }
}
