import type { ErrorCode } from './errors.js';
import { CsvjetError } from './errors.js';

/** Something csvjet skipped, padded or guessed that a user could dispute. */
export interface Notice {
  /** The kind of notice, in kebab case. Stable between releases, unlike `message`. */
  code: string;
  message: string;
  /** How to change the behaviour: it names the flag, or in the library the option. */
  hint?: string;
  /** In the library, the keys of the options that the message and the hint name, in that order. */
  options?: readonly string[];
  file?: string;
  /** The first line concerned, from 1. */
  line?: number;
  /** How often it happened in that input. */
  count: number;
}

/** A row that was not as it should be, and what became of it. */
export interface BadRow {
  /** A row is mended if it was padded, cut or repaired; one is kept as it was if only a cell does not fit its type. */
  action: 'skipped' | 'mended' | 'kept';
  /** The code of the error that it would have been, or of the notice about its repair. */
  code: string;
  message: string;
  file: string;
  /** The line, or worksheet row, on which it starts, from 1. */
  line?: number;
  /** From 1, without the header. */
  row?: number;
  field?: number;
  /** As it was written, without its line end. Where the format has no such thing, its cells as a JSON array. */
  text: string;
}

/** The same with the row's bytes, line end included, in place of its text. */
export type RowFault = Omit<BadRow, 'text'> & { raw: Uint8Array };

export type NoticeDraft = Omit<Notice, 'count'>;

/** Words the first event of a kind. It is called at once or not at all, so it may look at buffers that are reused. */
export type DescribeNotice = () => Omit<NoticeDraft, 'code' | 'file'>;

/** Whoever follows a run. */
export interface Listeners {
  notice?: (notice: Notice) => void;
  /** The codes of notices that nobody hears of. */
  ignore?: readonly string[];
  /** The codes of notices that are thrown as faults in the data. */
  error?: readonly string[];
  /** The codes of notices whose events are each told on their own, at once and with their lines. */
  each?: readonly string[];
  /** Takes the raw bytes of dropped row number `row`, line end included. They are valid only during the call. */
  reject?: (raw: Uint8Array, row?: number) => void;
  /** Told of each row that is left out or changed, before `reject` gets it. Its bytes are valid only during the call. */
  rowFault?: (fault: RowFault) => void;
  /** Takes the error of each bad row, a short one too, of a format that is not delimited. The row is then dropped. */
  badRow?: (error: CsvjetError) => void;
  /**
   * Takes each delimited record whose syntax or width is wrong. It then stays a row, as far as it could be read.
   * `describe` is valid only during the call.
   */
  brokenRow?: (code: ErrorCode, row: number, describe: () => CsvjetError) => void;
  /** Told of each blank line that is skipped below the header of delimited text. */
  blankLine?: (line: number) => void;
  /** Told how many bytes were just taken from an input, before any decompression. */
  progress?: (bytes: number) => void;
  /** Told how far some work has come that follows the reading, such as `sorting`. The two figures have no unit. */
  phase?: (name: string, done: number, total: number) => void;
  signal?: AbortSignal;
}

const keyOf = (code: string, file: string | undefined): string => `${code}:${file}`;

/** What a run reports beside its rows. A notice reaches the listener once per kind and input. */
export class Events {
  readonly reject: Listeners['reject'];
  readonly badRow: Listeners['badRow'];
  readonly brokenRow: Listeners['brokenRow'];
  readonly progress: Listeners['progress'];
  readonly signal: Listeners['signal'];
  private told: Set<string> = new Set();
  private counted: Map<string, Notice> = new Map();

  constructor(readonly listeners: Listeners = {}) {
    ({ reject: this.reject, badRow: this.badRow, brokenRow: this.brokenRow } = listeners);
    ({ progress: this.progress, signal: this.signal } = listeners);
  }

  /** The same with other listeners. Unless `notice` is among them, the two share what has been told and counted. */
  with(changes: Listeners): Events {
    const events = new Events({ ...this.listeners, ...changes });
    if (!('notice' in changes)) [events.told, events.counted] = [this.told, this.counted];
    return events;
  }

  /** For rows that are read twice or are not the run's: they meet the same fate, and nobody hears of it. */
  muted(): Events {
    const drop = (): void => {};
    const { reject, badRow, brokenRow, signal } = this;
    return new Events({ reject: reject && drop, badRow: badRow && drop, brokenRow: brokenRow && drop, signal });
  }

  /** Reports a decision about a whole input now, unless it has been reported already. */
  tell(draft: NoticeDraft, count = 1): void {
    const key = keyOf(draft.code, draft.file);
    if (this.told.has(key) && !this.listeners.each?.includes(draft.code)) return;
    this.told.add(key);
    this.throwIfError(draft);
    this.deliver({ ...draft, count });
  }

  /** Reports one of a series of events that must each be seen, such as repairs. */
  tellEach(draft: NoticeDraft): void {
    this.throwIfError(draft);
    this.deliver({ ...draft, count: 1 });
  }

  /** Counts an event that may recur. `describe` runs for the first only; `flush` reports it with the total. */
  count(code: string, file: string, describe: DescribeNotice, times = 1): void {
    if (this.listeners.each?.includes(code)) this.tell({ code, file, ...describe() }, times);
    else if (this.hasCounted(code, file)) this.countMore(code, file, times);
    else {
      const notice = { code, file, ...describe(), count: times };
      this.throwIfError(notice);
      this.counted.set(keyOf(code, file), notice);
    }
  }

  /** Whether the first event of a kind has been counted, so that later ones need no words. */
  hasCounted(code: string, file: string): boolean {
    return this.counted.has(keyOf(code, file));
  }

  /** Counts more events of a kind that `hasCounted`. */
  countMore(code: string, file: string, times: number): void {
    (this.counted.get(keyOf(code, file)) as Notice).count += times;
  }

  /** Reports what has been counted, in the order of the input. */
  flush(): void {
    const notices = [...this.counted.values()];
    this.counted.clear();
    // Which stage counted first depends on the sizes of the batches; the order of the lines does not.
    const files = [...new Set(notices.map(({ file }) => file))];
    const byPlace = (a: Notice, b: Notice): number =>
      files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.code < b.code ? -1 : 1);
    for (const notice of notices.sort(byPlace)) this.deliver(notice);
  }

  protected throwIfError({ code, message, file, line, hint }: NoticeDraft): void {
    if (!this.listeners.error?.includes(code)) return;
    throw new CsvjetError('refused-notice', `${message} [${code}]`, { file, line, hint });
  }

  private deliver(notice: Notice): void {
    if (!this.listeners.ignore?.includes(notice.code)) this.listeners.notice?.(notice);
  }
}
