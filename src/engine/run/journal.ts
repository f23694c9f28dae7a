// Holds back what a batch has to report, until it is sure that the batch stands.
import { type DescribeNotice, Events, type NoticeDraft, type RowFault } from '../../base/events.js';

interface Count {
  code: string;
  file: string;
  times: number;
  /** Only if the run has yet to meet the kind. */
  first?: ReturnType<DescribeNotice>;
}

/**
 * Holds the events of one batch until it is known that all its rows are the run's. So neither the size of a batch nor
 * the order of the stages shows in what is reported.
 */
export class Journal extends Events {
  /** Set while the rows are passed over, so that nobody hears of them. */
  isMuted = false;
  private notices: (() => void)[] = [];
  private counts = new Map<string, Count>();
  private rejects: { raw: Uint8Array; row: number }[] = [];
  private faults: RowFault[] = [];

  constructor(private readonly target: Events) {
    super({
      ...target.listeners,
      reject: target.reject && ((raw, row = 0) => this.hold(raw, row)),
      rowFault: target.listeners.rowFault && ((fault) => this.isMuted || this.faults.push(fault)),
    });
  }

  override tell(draft: NoticeDraft, count?: number): void {
    this.record(draft, () => this.target.tell(draft, count));
  }

  override tellEach(draft: NoticeDraft): void {
    this.record(draft, () => this.target.tellEach(draft));
  }

  override count(code: string, file: string, describe: DescribeNotice, times = 1): void {
    if (this.listeners.each?.includes(code)) this.tell({ code, file, ...describe() }, times);
    else if (this.hasCounted(code, file)) this.countMore(code, file, times);
    else {
      const first = describe();
      this.throwIfError({ code, file, ...first });
      this.counts.set(code, { code, file, times, first });
    }
  }

  override hasCounted(code: string, file: string): boolean {
    return this.isMuted || this.counts.has(code) || this.target.hasCounted(code, file);
  }

  override countMore(code: string, file: string, times: number): void {
    const known = this.counts.get(code);
    if (known) known.times += times;
    else if (!this.isMuted) this.counts.set(code, { code, file, times });
  }

  /** Passes on what it holds, the rejects in the order of their rows. */
  commit(): void {
    const { target, notices, counts, rejects, faults } = this;
    if (notices.length + counts.size + rejects.length + faults.length === 0) return;
    this.discard();
    for (const tell of notices) tell();
    for (const { code, file, times, first } of counts.values()) {
      if (first) target.count(code, file, () => first, times);
      else target.countMore(code, file, times);
    }
    for (const fault of faults.sort((a, b) => (a.row ?? 0) - (b.row ?? 0))) target.listeners.rowFault?.(fault);
    for (const { raw, row } of rejects.sort((a, b) => a.row - b.row)) target.reject?.(raw, row);
  }

  discard(): void {
    [this.notices, this.counts, this.rejects, this.faults] = [[], new Map(), [], []];
  }

  private record(draft: NoticeDraft, tell: () => void): void {
    if (this.isMuted) return;
    this.throwIfError(draft);
    this.notices.push(tell);
  }

  /** The bytes lie in the reader's window, which stays as it is until the batch is committed. */
  private hold(raw: Uint8Array, row: number): void {
    if (!this.isMuted) this.rejects.push({ raw, row });
  }
}
