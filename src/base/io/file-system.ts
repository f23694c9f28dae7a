import type { RandomAccess, SeekableFile } from './input.js';
import type { Sink } from './sink.js';
import type { ByteSource } from './source.js';

/** An input as the host gives it, before any decompression. */
export interface RawInput {
  source: ByteSource;
  /** Whether it may pause, as a pipe does. */
  live?: boolean;
  file?: SeekableFile;
}

/** A private file for spooling, which nothing outlives. */
export interface ScratchFile extends RandomAccess {
  append(bytes: Uint8Array): void;
  /** A second call does nothing. */
  close(): void;
}

/** A file being written. Until `commit`, whatever was at its path stays as it was. */
export interface OutputFile {
  /** Ending it frees its descriptor, so that any number of files can wait for their `commit`. */
  readonly sink: Sink;
  /**
   * Signals have their turn first: Ctrl-C also ends the program that feeds this one, and what looks like the end of the
   * input must not be saved. `atOnce` is for a file that belongs with one that has just been committed.
   */
  commit(options?: { atOnce?: boolean }): void | Promise<void>;
  /** Drops what was written. It does nothing after `commit`. */
  abort(): void;
}

/** A time in which no other run adds to a file. */
export interface AppendTurn {
  /** Set if a run was killed while it added to the file, from offset `start`. `isUndone` if that has been taken off. */
  readonly interrupted?: { start: number; isUndone: boolean };
  /** Changes whenever the file does. Undefined while it is missing or empty. */
  readonly version?: string;
  /** Adds the parts to the file: all of them, or nothing. */
  extend(parts: readonly RandomAccess[]): Promise<void>;
}

export interface PathStatus {
  kind: 'file' | 'folder' | 'other';
  size: number;
}

/** The host's rules for paths, under the names that `node:path` has for them. */
export interface Paths {
  readonly sep: string;
  basename(path: string): string;
  dirname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  normalize(path: string): string;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
}

/** What the host does with named files. Every failure is a `CsvjetError` that names the file. */
export interface FileSystem {
  readonly paths: Paths;
  /** Whether names match in any letter case, as on Windows and macOS. To compare two paths, use `realPath`. */
  readonly ignoresCase: boolean;
  open(spec: { path: string } | { fd: number; name: string }): Promise<RawInput>;
  /** What a path leads to; undefined if nothing is there, or it cannot be reached. */
  status(path: string): PathStatus | undefined;
  /** Equal for all routes to one regular file, or to where one would be made. Undefined for anything else. */
  identity(file: string | number): string | undefined;
  /** Whether a path stands for an open descriptor, as `/dev/stdout` does. */
  isDescriptor(path: string): boolean;
  isLink(path: string): boolean;
  /** The path with every link followed, and each name in the letter case that it has on disk. */
  realPath(path: string): string;
  /** The names in a folder, in no set order. */
  list(folder: string): string[];
  checkReadable(path: string): void;
  checkWritable(path: string): void;
  /** The whole file, or its first `most` bytes. */
  read(path: string, most?: number): Buffer;
  /** Renames a file, unless the new name is taken. */
  moveAside(path: string, newPath: string): void;
  /** Opens `path` to be replaced on success. Its mode and a link to it survive. Devices and pipes are written directly. */
  replace(path: string): OutputFile;
  /** Runs `job` once no other run has its turn at `path`, which need not exist. A run that died holds nobody up. */
  takeTurn<T>(path: string, job: (turn: AppendTurn) => Promise<T>, signal?: AbortSignal): Promise<T>;
  /** Makes a folder and its parents. Calling the result removes those of them that are new and still empty. */
  makeFolder(path: string): () => void;
  /** For a `Spool`, where the host has files. `name` is that of the input whose data it will hold, for errors. */
  scratch?(name: string): ScratchFile;
  pathOfUrl(url: URL): string;
  urlOfPath(path: string): string;
}
