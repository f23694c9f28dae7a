import type { Events } from '../base/events.js';
import { inputName } from '../base/io/input.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import type { BatchCheck, CheckSettings } from './check.js';
import { createBatchCheck } from './checker.js';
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

  /** The rules for each row, and those for the table as a whole. */
  private async rulesOf({ rules = [] }: Resource): Promise<{ rules: Rule[]; tableRules: Rule[] }> {
    const all = [...rules, ...this.settings.rules];
    if (all.length === 0) return { rules: [], tableRules: [] };
    const { isTableRule } = await import('./rules/table-rules.js');
    return { rules: all.filter((rule) => !isTableRule(rule)), tableRules: all.filter(isTableRule) };
  }

  private async tableCheckOf(resource: Resource): Promise<FileSettings['checkWhole']> {
    const { tableRules } = await this.rulesOf(resource);
    if (tableRules.length === 0 || resource.isDependent) return undefined;
    const { TableRules } = await import('./rules/table-rules.js');
    return new TableRules(tableRules, resource, this.options, this.quiet).check;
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
    const { rules, tableRules } = await this.rulesOf(resource);
    if (schema?.warnings.length || refersToItself(resource) || tableRules.length > 0) return undefined;
    if (this.options.types && rules.length === 0) return undefined;
    const warnings: ValidationWarning[] = [];
    const planner = await this.planners.of(resource, warnings);
    const settings = { planner, rules, checkFor: this.checkFor };
    return warnings.length > 0 ? undefined : new (await import('./small-files.js')).SmallFiles(settings, this.events);
  }

  private async checkAlone(resource: Resource, part: Part): Promise<void> {
    const check = (only: Part): Promise<void> => this.checkTable({ ...resource, parts: [only] });
    const isReadTwice = refersToItself(resource) || (await this.rulesOf(resource)).tableRules.length > 0;
    if (!part.isStream || !isReadTwice) return check(part);
    return (await import('./copy.js')).withCopy(part.open(), this.events, (open) => check({ ...part, open }));
  }

  private async checkTable(resource: Resource): Promise<void> {
    if (this.isOver) return;
    const { errors = [], warnings = [] } = (await resource.verify?.()) ?? {};
    const weights = this.weightsOf(resource);
    if (resource.isOpaque) return this.addOpaque(resource, errors, warnings);
    const { schema, parts, isDependent, baseline, itemType } = resource;
    const planner = await this.planners.of(resource, warnings);
    const [{ rules }, checkWhole] = [await this.rulesOf(resource), await this.tableCheckOf(resource)];
    if (this.options.types && rules.length === 0 && !checkWhole) {
      const message = `${option('types')} only serves rules, and there is none`;
      warnings.push({ code: 'idle-option', message, hint: `${option('schema')} checks types`, count: 1 });
    }
    const duplicates = isSwitchedOn(weights, 'duplicate-row') ? await import('./duplicate-rows.js') : undefined;
    const duplicatesIn = duplicates && new duplicates.DuplicateRows().checkOf;
    const shared = { planner, duplicatesIn };
    const settings = { ...this.settings, ...shared, rules, weights, baseline, itemType, checkFor: this.checkFor };
    // A fault of the whole table is always its first part's, so that a baseline knows it whichever files are checked.
    const isReported = (part: Part): boolean => !part.isUnasked || (checkWhole !== undefined && part === parts[0]);
    // Those that were not asked for come first, so that a repeated key is found in those that were.
    for (const part of parts.filter((each) => !isReported(each))) await this.readQuietly(part, shared);
    for (const part of parts.filter(isReported)) {
      const own = { ...settings, ...(isDependent && { valid: undefined }), ...(part === parts[0] && { checkWhole }) };
      const events = isDependent ? this.quiet : this.events;
      const file = new FileValidation(part.open(), own, partOptions(part, this.options), events);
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
