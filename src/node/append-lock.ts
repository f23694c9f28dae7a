import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { attempt, systemCode } from '../base/errors.js';
import { followLinks, identity } from './identity.js';
import { retryWhileInUse } from './system.js';
import { registerUndo } from './temporary.js';

// Node has no flock. A run that wants the lock puts a ticket into the lock's folder, and holds the lock if no other run's
// ticket is there. Every ticket has a name of its own, so a dead run's can be removed without a race.

/** A run that cannot be looked up, as on another machine, counts as dead once its ticket is this old. */
const STALE_MS = 20_000;
const LONGEST_WAIT_MS = 200;

export interface Lock {
  /** What runs that died with the lock had last noted. */
  readonly leftNotes: readonly string[];
  /** Replaces this run's note, and removes the dead runs' tickets. */
  note(text: string): void;
  release(): void;
}

function orUndefined<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

const digest = (text: string): string => crc32(text).toString(36);

/** Equal for processes that can look each other up by their ids. */
const machine = (): string => digest(`${hostname()} ${orUndefined(() => readlinkSync('/proc/self/ns/pid'))}`);

/** When a process started, which tells it from a later one with its id. Undefined where `/proc` does not say. */
function startTime(pid: number | string): string | undefined {
  const fields = orUndefined(() => readFileSync(`/proc/${pid}/stat`, 'latin1').replace(/.*\) /s, '').split(' '));
  return fields && (fields[0] === 'Z' ? 'ended' : fields[19]);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

function isDead(ticket: string): boolean {
  const [where, pid, started] = basename(ticket).split('-');
  if (where === machine()) {
    if (!isRunning(Number(pid))) return true;
    const now = startTime(pid);
    if (now !== undefined) return now !== started;
  }
  return Date.now() - (lstatSync(ticket, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > STALE_MS;
}

/** Beside the file, unless it has names in other places too, or nothing can be made there. */
function lockFolder(path: string): string {
  const target = followLinks(path);
  const links = statSync(target, { throwIfNoEntry: false })?.nlink ?? 0;
  const isWritable = orUndefined(() => accessSync(dirname(target), constants.W_OK) ?? true);
  if (links > 1 || (links === 1 && !isWritable)) return join(tmpdir(), `.csvjet-${identity(target)}.lock`);
  return join(dirname(target), `.csvjet-${digest(basename(target).toLowerCase())}.lock`);
}

/** Puts the ticket in, and returns the others if they are all dead. */
function tryLock(folder: string, ticket: string): string[] | undefined {
  try {
    mkdirSync(folder);
    // Whoever may write to the file may wait for it.
    orUndefined(() => chmodSync(folder, 0o777));
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
  }
  try {
    rmSync(ticket, { force: true });
    writeFileSync(ticket, '', { flag: 'wx' });
  } catch (error) {
    // The run before has just removed the folder.
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  const others = readdirSync(folder).flatMap((name) => (name === basename(ticket) ? [] : [join(folder, name)]));
  if (others.every(isDead)) return others;
  rmSync(ticket);
  return undefined;
}

/** A note may lead to a file being cut, so another user's is not believed. */
function trustedNote(ticket: string): string[] {
  const stats = lstatSync(ticket, { throwIfNoEntry: false });
  return stats?.isFile() && stats.uid === (process.getuid?.() ?? stats.uid) ? [readFileSync(ticket, 'utf8')] : [];
}

/** Waits until no other run holds the lock of `path`, which need not exist. */
export async function lockFile(path: string, signal?: AbortSignal): Promise<Lock> {
  const folder = attempt('write', path, () => lockFolder(path));
  const ticket = join(
    folder,
    [machine(), process.pid, startTime('self'), Math.random().toString(36).slice(2)].join('-'),
  );
  const heartbeat = setInterval(() => orUndefined(() => utimesSync(ticket, new Date(), new Date())), STALE_MS / 10);
  const withdraw = registerUndo(release);
  function release(): void {
    clearInterval(heartbeat);
    withdraw();
    orUndefined(() => rmSync(ticket));
    orUndefined(() => rmdirSync(folder));
  }
  try {
    for (let wait = 4; ; wait = Math.min(wait * 2, LONGEST_WAIT_MS)) {
      signal?.throwIfAborted();
      const dead = attempt('write', path, () => retryWhileInUse(() => tryLock(folder, ticket)));
      const note = (text: string): void =>
        attempt('write', path, () => {
          writeFileSync(ticket, text);
          for (const other of dead ?? []) rmSync(other, { force: true });
        });
      if (dead) return { leftNotes: dead.flatMap(trustedNote), note, release };
      await sleep(Math.random() * wait);
    }
  } catch (error) {
    release();
    throw error;
  }
}
