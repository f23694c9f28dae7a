import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ioError, usageError } from '../../src/base/errors.js';
import type { Sink } from '../../src/base/io/sink.js';
import type { Paging } from '../../src/base/options.js';
import { quoted } from '../../src/base/text.js';
import { isWindows } from '../../src/node/system.js';
import { writeWhole } from './streams.js';

/** Output that takes longer than this to fill a screen is live, as from `tail -f`, and is shown as it comes. */
const HOLD_MS = 500;

/** Finds the program in a pager's command, if that is less with nothing but options after it. */
const LESS = /^((?:\S*[/\\])?less(?:\.exe)?)(?:\s+-[^\s|;&<>]*)*$/;
/** The first release of less that can keep lines at the top of the screen. */
const LESS_WITH_HEADER = 608;

/** The pager's shell command, chosen as git does it. Where less is not installed, there is none. */
export function pagerCommand(env = process.env): string | undefined {
  // A Windows console sets no TERM.
  const { CSVJET_PAGER, PAGER, PATH = '', TERM = isWindows ? '' : 'dumb' } = env;
  const command = (CSVJET_PAGER ?? PAGER ?? (TERM === 'dumb' ? '' : 'less')).trim();
  if (command === '' || command === 'cat') return undefined;
  const less = isWindows ? 'less.exe' : 'less';
  const isMissing = command === 'less' && !PATH.split(delimiter).some((folder) => existsSync(resolve(folder, less)));
  return isMissing ? undefined : command;
}

/**
 * Holds output back until it is clear whether it fits the screen, and sends it through a pager if it does not.
 * Messages wait for the output before them, and for the pager to end, which would draw over them.
 */
export class Pager {
  private held: [fd: 1 | 2, bytes: Buffer][] = [];
  private heldLines = 0;
  private timer?: NodeJS.Timeout;
  private isDirect = false;
  private isTable = false;
  /** The messages that were shown before any output, which a pager would push off the screen. */
  private readonly early: Buffer[] = [];
  private child?: ChildProcess;
  private exit?: Promise<number | null>;

  constructor(private readonly command: string) {}

  /** Whether others must keep off the screen. */
  get hasScreen(): boolean {
    return this.child !== undefined || this.held.length > 0;
  }

  expectTable(): Paging {
    this.isTable = true;
    return { lines: screenSize().rows, scrollsSideways: LESS.test(this.command) };
  }

  message(text: string): void {
    this.held.push([2, Buffer.from(text)]);
    if (this.isDirect) this.release();
    else if (!this.child) this.timer ??= setTimeout(() => this.showEarly(), HOLD_MS);
  }

  /** Takes output that would go to `terminal`. Once the pager has been quit, it fails as a closed pipe does. */
  write(bytes: Uint8Array, terminal: Sink): void | Promise<void> {
    if (this.isDirect) return terminal.write(bytes);
    if (this.child) return this.send(bytes);
    const { columns, rows } = screenSize();
    const first = this.held.find(([fd]) => fd === 1)?.[1];
    if (!first) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.release(), HOLD_MS);
    }
    const copy = Buffer.from(bytes);
    this.held.push([1, copy]);
    this.heldLines += screenLines(copy.toString(), columns);
    // Where a table's header ends shows only with its first rows, which come in the second write.
    if (this.isTable && !first) return;
    // A table that is wider than the screen was drawn for the pager.
    const isSpread = this.isTable && LESS.test(this.command) && isWiderThanScreen(String(first));
    // The prompt needs a line too.
    if (isSpread || this.heldLines >= rows) return this.start();
  }

  /** Waits until the reader has left the pager, and shows whatever is still held. */
  async close(): Promise<void> {
    this.child?.stdin?.end();
    const status = await this.exit;
    this.child = undefined;
    this.release();
    if (status) throw usageError(`the pager ${quoted(this.command)} failed`, '--no-pager does without one');
  }

  private release(): void {
    clearTimeout(this.timer);
    this.isDirect = true;
    for (const [fd, bytes] of this.held.splice(0)) writeWhole(fd, bytes);
  }

  /** No output has come in time, so its messages stop waiting for it. */
  private showEarly(): void {
    this.timer = undefined;
    for (const [, bytes] of this.held.splice(0)) {
      writeWhole(2, bytes);
      this.early.push(bytes);
    }
  }

  private start(): Promise<void> {
    clearTimeout(this.timer);
    const output = Buffer.concat(this.held.flatMap(([fd, bytes]) => (fd === 1 ? [bytes] : [])));
    this.held = [...this.early.map((bytes): [2, Buffer] => [2, bytes]), ...this.held.filter(([fd]) => fd === 2)];
    const command = this.isTable ? commandForTable(this.command, output.toString()) : this.command;
    // F quits if all fits, R shows colours, and X leaves the text on the screen.
    const env = { LESS: 'FRX', LV: '-c', ...(isWindows && { LESSCHARSET: 'utf-8' }), ...process.env };
    // The shell around the pager must outlive Ctrl-C as well.
    const script = isWindows ? command : `trap : INT; ${command}`;
    const child = spawn(script, { shell: true, env, stdio: ['pipe', 'inherit', 'inherit'] });
    this.child = child;
    // A failed write reaches its own callback.
    child.stdin.on('error', () => {});
    const obeyInterrupt = deferInterrupt(() => child.stdin.destroy());
    this.exit = new Promise((ended) => child.on('exit', ended).on('error', () => ended(1)));
    this.exit.then(() => obeyInterrupt(() => this.release()));
    return this.send(output);
  }

  private send(bytes: Uint8Array): Promise<void> {
    return new Promise((done, fail) =>
      this.child?.stdin?.write(bytes, (error) =>
        error ? fail(ioError('write', 'stdout', Object.assign(error, { code: 'EPIPE' }))) : done(),
      ),
    );
  }
}

const screenSize = () => ({ columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 });

const isWiderThanScreen = (table: string): boolean => (/┌.*┐/.exec(table)?.[0].length ?? 0) > screenSize().columns;

/** Has less scroll sideways through a table that starts with `top`, and keep its header in view. */
function commandForTable(command: string, top: string): string {
  const program = LESS.exec(command)?.[1];
  if (program === undefined) return command;
  // A header that takes more than a third of the screen would leave too little for the rows.
  const lines = stripVTControlCharacters(top).split('\n', Math.floor(screenSize().rows / 3));
  const headerLines = lines.findIndex((line) => line.startsWith('├')) + 1;
  const version = /^less (\d+)/.exec(spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout ?? '')?.[1];
  const options = [
    '-RS',
    headerLines > 0 && Number(version) >= LESS_WITH_HEADER && `--header=${headerLines}`,
    // The less of BusyBox has no version, and neither a prompt nor -F to unset.
    version && isWiderThanScreen(top) && '-+F "-Psthe arrow keys scroll sideways too, and q quits"',
  ];
  return [command, ...options].filter(Boolean).join(' ');
}

/** The lines that `text` ends on a screen, where long ones wrap. Wide characters count as narrow ones. */
function screenLines(text: string, columns: number): number {
  const lines = stripVTControlCharacters(text).split('\n');
  return lines.reduce((sum, { length }) => sum + Math.max(Math.ceil(length / columns), 1), -1);
}

/**
 * Ctrl-C reaches the pager too, which lives on, and would fight with the shell for the terminal if csvjet ended
 * first. So the signal only calls `stop`, and takes effect when the returned function is called, after its `last`.
 */
function deferInterrupt(stop: () => void): (last: () => void) => void {
  const others = process.listeners('SIGINT');
  let wasInterrupted = false;
  const note = (): void => {
    wasInterrupted = true;
    stop();
  };
  process.on('SIGINT', note);
  for (const listener of others) process.off('SIGINT', listener);
  return (last) => {
    for (const listener of others) process.once('SIGINT', listener);
    process.off('SIGINT', note);
    if (!wasInterrupted) return;
    last();
    if (!process.emit('SIGINT', 'SIGINT')) process.kill(process.pid, 'SIGINT');
  };
}
