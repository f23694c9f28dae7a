import type { Events } from '../base/events.js';
import { inputName } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import { type BatchCheck, type CheckSettings, createBatchCheck } from './checker.js';
import { type FileSettings, FileValidation } from './file.js';
import { FaultLog } from './log.js';
import { Planners } from './planners.js';
import { type FileReport, type Finding, fileReport, type ValidationReport, type ValidationWarning } from './report.js';
import { type Part, partOptions, type Resource } from './resource.js';
import type { SmallFiles } from './small-files.js';
import type { Rule } from './table-plan.js';
import { isSwitchedOn, joinWeights, OPTIONAL_CODES, type Weights } from './weights.js';

/** What holds for every resource of a run. */
export interface RunSettings extends Pick<FileSettings, 'maxErrors' | 'failFast' | 'keepsCells' | 'valid'> {
  rules: readonly Rule[];
  weights: Weights;
}

/** With fewer, it does not pay to share a decoder between them. */
const MANY_FILES = 8;

const refersToItself = ({ schema }: Resource): boolean =>
  schema?.tableSchema?.foreignKeys.some(({ reference }) => reference.resource === undefined) ?? false;

/** Validates resources one after the other, into one report. */
export class ValidationRun {
  private readonly files: FileReport[] = [];
  private isValid = true;
  private readonly planners = new Planners(
    (resource) => this.weightsOf(resource),
    (part, planner) => this.readQuietly(part, { planner }),
  );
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
    const planner = await this.planners.of(resource, warnings);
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
    const planner = await this.planners.of(resource, warnings);
    const rules = this.rulesOf(resource);
    const duplicates = isSwitchedOn(weights, 'duplicate-row') ? await import('./duplicate-rows.js') : undefined;
    const duplicatesIn = duplicates && new duplicates.DuplicateRows().checkOf;
    const shared = { planner, duplicatesIn };
    const settings = { ...this.settings, ...shared, rules, weights, baseline, itemType, checkFor: this.checkFor };
    // Those that were not asked for come first, so that a repeated key is found in those that were.
    for (const part of parts.filter(({ isUnasked }) => isUnasked)) await this.readQuietly(part, shared);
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
  private async readQuietly(part: Part, checks: Pick<FileSettings, 'planner' | 'duplicatesIn'>): Promise<boolean> {
    const settings = { ...checks, rules: [], weights: new Map(), checkFor: this.checkFor, maxErrors: 0 };
    const pass = new FileValidation(part.open(), settings, partOptions(part, this.options), this.quiet);
    await pass.run();
    return pass.isComplete;
  }
}
