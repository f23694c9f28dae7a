/** Something csvjet skipped, padded or guessed that a user could dispute. */
export interface Notice {
  /** The kind of notice, in kebab case. Stable between releases, unlike `message`. */
  code: string;
  message: string;
  /** How to change the behaviour: it names the flag. */
  hint?: string;
  file?: string;
  /** The first line concerned, from 1. */
  line?: number;
  /** How often it happened in that input. */
  count: number;
}

export type NoticeDraft = Omit<Notice, 'count'>;

export type NoticeTally = readonly (readonly [key: string, count: number])[];

/** Hands notices to a listener, once per kind and input. */
export class Notices {
  private readonly told = new Set<string>();
  private readonly counted = new Map<string, Notice>();

  constructor(private readonly listener: (notice: Notice) => void = () => {}) {}

  /** Reports a decision about a whole input now, unless it has been reported already. */
  tell(draft: NoticeDraft, count = 1): void {
    const key = `${draft.code}:${draft.file}`;
    if (this.told.has(key)) return;
    this.told.add(key);
    this.listener({ ...draft, count });
  }

  /** Reports one of a series of events that must each be seen, such as repairs. */
  tellEach(draft: NoticeDraft): void {
    this.listener({ ...draft, count: 1 });
  }

  /** Counts an event that may recur. `describe` runs for the first only; `flush` reports it with the total. */
  count(code: string, file: string, describe: () => Omit<NoticeDraft, 'code' | 'file'>, times = 1): void {
    const key = `${code}:${file}`;
    const known = this.counted.get(key);
    if (known) known.count += times;
    else this.counted.set(key, { code, file, ...describe(), count: times });
  }

  /** Adds counts that another thread made, if each kind has its first event here already. Returns whether it did. */
  absorb(tally: NoticeTally): boolean {
    if (!tally.every(([key]) => this.counted.has(key))) return false;
    for (const [key, count] of tally) (this.counted.get(key) as Notice).count += count;
    return true;
  }

  /** The counts so far, for `absorb`. */
  tally(): NoticeTally {
    return Array.from(this.counted, ([key, { count }]) => [key, count]);
  }

  /** Forgets all that has been told and counted. */
  reset(): void {
    this.told.clear();
    this.counted.clear();
  }

  /** Reports what has been counted, in the order of the input. */
  flush(): void {
    const notices = [...this.counted.values()];
    this.counted.clear();
    // Which stage counted first depends on the sizes of the batches; the order of the lines does not.
    const files = [...new Set(notices.map(({ file }) => file))];
    const byPlace = (a: Notice, b: Notice): number =>
      files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.code < b.code ? -1 : 1);
    for (const notice of notices.sort(byPlace)) this.listener(notice);
  }
}
