import { fstatSync, statSync } from 'node:fs';
import { registerUndo } from '../../src/node/temporary.js';
import { pagerHasScreen, terminalWidth, writeWhole } from './streams.js';

/** A run that ends, or prints something, within this time needs no bar. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';
const LONGEST_BAR = 40;
const FIGURES_WIDTH = 46;
const LINE_FEED = 0x0a;

/** Unlike a message, the bar is never held back for the pager. */
const show = (text: string): void => writeWhole(2, Buffer.from(text));

function formatSize(bytes: number): string {
  if (bytes < 1e6) return bytes < 1e3 ? `${Math.round(bytes)} B` : `${Math.floor(bytes / 1e3)} kB`;
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(2)} GB` : `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
}

function formatTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole >= 3600) return `${Math.floor(whole / 3600)}h ${Math.floor(whole / 60) % 60}m`;
  return whole < 60 ? `${whole}s` : `${Math.floor(whole / 60)}m ${whole % 60}s`;
}

const percentOf = (done: number, total: number): string => `${Math.floor((100 * done) / total)}%`.padStart(4);

/** The figures after a bar that is filled to `share`, if there is room for one. It is narrower than `width`. */
function withBar(figures: string, share: number, width: number): string {
  const length = Math.min(width - FIGURES_WIDTH, LONGEST_BAR);
  const filled = Math.floor(length * share);
  return (length > 0 ? `${'█'.repeat(filled)}${'░'.repeat(length - filled)} ${figures}` : figures).slice(0, width - 1);
}

/** The bar for `done` bytes of `total`, which a pipe lacks, after `seconds`. It is narrower than `width`. */
function formatProgress(done: number, total: number | undefined, seconds: number, width: number): string {
  const rate = done / seconds;
  if (total === undefined || done > total) return `${formatSize(done)} read, ${formatSize(rate)}/s`.slice(0, width - 1);
  const [percent, left] = [percentOf(done, total), `${formatTime((total - done) / rate)} left`];
  const figures = `${percent} of ${formatSize(total)}, ${formatSize(rate)}/s, ${left}`;
  return withBar(
    width > FIGURES_WIDTH || figures.length < width ? figures : `${percent}, ${left}`,
    done / total,
    width,
  );
}

/** The size of all inputs together, if each is a regular file. */
function totalSize(files: readonly string[]): number | undefined {
  const stats = (files.length > 0 ? files : ['-']).map((file) =>
    file === '-' ? fstatSync(0) : statSync(file, { throwIfNoEntry: false }),
  );
  return stats.every((each) => each?.isFile()) ? stats.reduce((sum, each) => sum + (each?.size ?? 0), 0) : undefined;
}

/** A progress bar on stderr, which must be a terminal. Whoever else writes to that terminal calls `erase` first. */
export class ProgressBar {
  private readonly start = Date.now();
  private nextDraw = this.start + QUIET_MS;
  private done = 0;
  /** The cursor stands after data, which drawing would wipe out. */
  private isMidLine = false;
  private total?: { size: number | undefined };
  /** Set while the bar is on the screen. */
  private withdrawUndo?: () => void;

  constructor(private readonly files: readonly string[]) {}

  advance(bytes: number): void {
    this.done += bytes;
    if (this.done === 0) return;
    this.draw((seconds, width) => {
      this.total ??= { size: totalSize(this.files) };
      return formatProgress(this.done, this.total.size, seconds, width);
    });
  }

  /** Shows work that follows the reading, such as sorting. */
  advancePhase(name: string, done: number, total: number): void {
    this.draw((_, width) => withBar(`${percentOf(done, total)} ${name}`, done / total, width));
  }

  private draw(format: (seconds: number, width: number) => string): void {
    const now = Date.now();
    if (now < this.nextDraw || this.isMidLine || pagerHasScreen()) return;
    this.nextDraw = now + REDRAW_MS;
    this.withdrawUndo ??= registerUndo(() => show(ERASE_LINE));
    show(ERASE_LINE + format((now - this.start) / 1000, terminalWidth(2) ?? 80));
  }

  /** Clears the line for `data`, which is about to be written to the same terminal. */
  makeWayFor(data: Uint8Array): void {
    if (data.length === 0) return;
    this.isMidLine = data.at(-1) !== LINE_FEED;
    this.erase();
  }

  erase(): void {
    this.nextDraw = Date.now() + QUIET_MS;
    if (!this.withdrawUndo) return;
    this.withdrawUndo();
    this.withdrawUndo = undefined;
    show(ERASE_LINE);
  }
}
