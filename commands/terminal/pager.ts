import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ioError, usageError } from '../../src/base/errors.js';
import type { Sink } from '../../src/base/io/sink.js';
import { quoted } from '../../src/base/text.js';
import { isWindows } from '../../src/node/system.js';
import { writeWhole } from './streams.js';

/** Output that takes longer than this to fill a screen is live, as from `tail -f`, and is shown as it comes. */
const HOLD_MS = 500;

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
  private child?: ChildProcess;
  private exit?: Promise<number | null>;

  constructor(private readonly command: string) {}

  /** Whether others must keep off the screen. */
  get hasScreen(): boolean {
    return this.child !== undefined || this.held.length > 0;
  }

  holdMessage(text: string): void {
    this.held.push([2, Buffer.from(text)]);
  }

  /** Takes output that would go to `terminal`. Once the pager has been quit, it fails as a closed pipe does. */
  write(bytes: Uint8Array, terminal: Sink): void | Promise<void> {
    if (this.isDirect) return terminal.write(bytes);
    if (this.child) return this.send(bytes);
    const { columns, rows } = process.stdout;
    const copy = Buffer.from(bytes);
    this.held.push([1, copy]);
    this.heldLines += screenLines(copy.toString(), columns || 80);
    this.timer ??= setTimeout(() => this.release(), HOLD_MS);
    // The prompt needs a line too.
    if (this.heldLines >= (rows || 24)) return this.start();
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

  private start(): Promise<void> {
    clearTimeout(this.timer);
    // F quits if all fits, R shows colours, and X leaves the text on the screen.
    const env = { LESS: 'FRX', LV: '-c', ...(isWindows && { LESSCHARSET: 'utf-8' }), ...process.env };
    // The shell around the pager must outlive Ctrl-C as well.
    const script = isWindows ? this.command : `trap : INT; ${this.command}`;
    const child = spawn(script, { shell: true, env, stdio: ['pipe', 'inherit', 'inherit'] });
    this.child = child;
    // A failed write reaches its own callback.
    child.stdin.on('error', () => {});
    const obeyInterrupt = deferInterrupt(() => child.stdin.destroy());
    this.exit = new Promise((ended) => child.on('exit', ended).on('error', () => ended(1)));
    this.exit.then(obeyInterrupt);
    const output = this.held.flatMap(([fd, bytes]) => (fd === 1 ? [bytes] : []));
    this.held = this.held.filter(([fd]) => fd === 2);
    return this.send(Buffer.concat(output));
  }

  private send(bytes: Uint8Array): Promise<void> {
    return new Promise((done, fail) =>
      this.child?.stdin?.write(bytes, (error) =>
        error ? fail(ioError('write', 'stdout', Object.assign(error, { code: 'EPIPE' }))) : done(),
      ),
    );
  }
}

/** The lines that `text` ends on a screen, where long ones wrap. Wide characters count as narrow ones. */
function screenLines(text: string, columns: number): number {
  const lines = stripVTControlCharacters(text).split('\n');
  return lines.reduce((sum, { length }) => sum + Math.max(Math.ceil(length / columns), 1), -1);
}

/**
 * Ctrl-C reaches the pager too, which lives on, and would fight with the shell for the terminal if csvjet ended
 * first. So the signal only calls `stop`, and takes effect when the returned function is called.
 */
function deferInterrupt(stop: () => void): () => void {
  const others = process.listeners('SIGINT');
  let wasInterrupted = false;
  const note = (): void => {
    wasInterrupted = true;
    stop();
  };
  process.on('SIGINT', note);
  for (const listener of others) process.off('SIGINT', listener);
  return () => {
    for (const listener of others) process.once('SIGINT', listener);
    process.off('SIGINT', note);
    if (wasInterrupted && !process.emit('SIGINT', 'SIGINT')) process.kill(process.pid, 'SIGINT');
  };
}
