import { CsvjetError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import { fingerprint } from '../fingerprint.js';
import { canonicalPath, portablePath } from '../paths.js';
import { type ErrorKind, kindOf } from '../report.js';
import { type Counts, type Entries, errorKey, formatBaseline, parseBaseline } from './format.js';

/** The name of standard input, which is no path. */
const STDIN = 'stdin';

/** What a baseline knows of one file, for one check of it. */
export class KnownErrors {
  /** The known errors that the check has met. */
  readonly met: Counts = new Map();
  count = 0;

  /** Without `stored`, the baseline is being renewed, and every error becomes known. */
  constructor(private readonly stored?: Counts) {}

  /** Whether any error can be known, so that the check must look at whole rows. */
  get isNeeded(): boolean {
    return this.stored?.size !== 0;
  }

  /** Whether an error is known. Each stored copy excuses one. `content` is its row's cells, or what stands for them. */
  excuses(kind: ErrorKind, content: readonly string[], times = 1): boolean {
    const { code, field = '' } = kindOf(kind);
    // A rule may name several columns, so its text takes the place of one.
    const key = errorKey(code, kind.rule ?? field, fingerprint(JSON.stringify(content)));
    const [met, stored] = [(this.met.get(key) ?? 0) + times, this.stored ? (this.stored.get(key) ?? 0) : Infinity];
    if (stored > 0) this.met.set(key, Math.min(met, stored));
    if (met <= stored) this.count += times;
    return met <= stored;
  }
}

/** The errors that a repository has accepted for now. */
export class Baseline {
  private readonly stored: Entries;
  /** Undefined if it is no file. It then knows tables by the names that they are given. */
  private readonly folder?: string;
  private readonly checks = new Map<string, KnownErrors[]>();

  /** With `content`, `path` is only its name. */
  constructor(
    readonly path: string,
    private readonly isRenewed: boolean,
    content?: string,
  ) {
    if (content !== undefined) {
      this.stored = parseBaseline(content, path, isRenewed);
      return;
    }
    const { files } = host();
    const status = files.status(path);
    if (!status && !isRenewed) {
      const hint = `${option('updateBaseline')} saves today's errors in it`;
      throw new CsvjetError('io-error', 'there is no such baseline', { file: path, hint });
    }
    // A file that is read without a size counts as an input, which no output may replace.
    const text = status ? files.read(path, isRenewed ? status.size : undefined).toString() : '';
    this.stored = parseBaseline(text, path, isRenewed);
    this.folder = files.paths.resolve(files.paths.dirname(path));
  }

  /** Starts a check of a file. */
  forFile(file: string): KnownErrors {
    const name = file === STDIN ? file : this.nameOf(file);
    const known = new KnownErrors(this.isRenewed ? undefined : (this.stored.get(name) ?? new Map()));
    this.checks.set(name, [...(this.checks.get(name) ?? []), known]);
    return known;
  }

  /** The number of known errors that the run has met. */
  countKnown(): number {
    const counts = Array.from(this.checks.values(), (checks) => Math.max(...checks.map(({ count }) => count)));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  /** The number of stored errors that are gone. */
  countMended(): number {
    const current = this.current();
    let mended = 0;
    for (const [name, counts] of this.stored)
      for (const [key, count] of counts) mended += Math.max(count - (current.get(name)?.get(key) ?? 0), 0);
    return mended;
  }

  /** What `save` would write. */
  text(): string {
    return formatBaseline(this.current()).toString();
  }

  async save(): Promise<void> {
    const file = host().files.replace(this.path);
    try {
      await file.sink.write(formatBaseline(this.current()));
      await file.commit();
    } finally {
      file.abort();
    }
  }

  /** A file's path from the baseline's folder, in the letter case that is on disk. A link keeps its own name. */
  private nameOf(file: string): string {
    if (this.folder === undefined) return file;
    const { relative, resolve } = host().files.paths;
    const typed = relative(this.folder, resolve(file));
    const onDisk = relative(canonicalPath(this.folder), canonicalPath(file));
    return portablePath(typed.toLowerCase() === onDisk.toLowerCase() ? onDisk : typed);
  }

  /** The errors that the run has met, and the stored ones of each file that it did not check and that is still there. */
  private current(): Entries {
    const entries = new Map([...this.stored].filter(([name]) => !this.checks.has(name) && this.exists(name)));
    for (const [name, checks] of this.checks) {
      const counts: Counts = new Map();
      // A file may be checked twice, as when two entries of a configuration name it.
      for (const { met } of checks)
        for (const [key, count] of met) counts.set(key, Math.max(count, counts.get(key) ?? 0));
      entries.set(name, counts);
    }
    return entries;
  }

  /** A member of an archive, or a table within a descriptor, is there as long as the file that holds it. */
  private exists(name: string): boolean {
    const [{ files }, { folder }] = [host(), this];
    if (folder === undefined) return true;
    const holders = Array.from(name.matchAll(/[/#:]|$/g), ({ index }) => name.slice(0, index));
    return name === STDIN || holders.some((path) => files.status(files.paths.resolve(folder, path))?.kind === 'file');
  }
}
