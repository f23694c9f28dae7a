import type { JudgeFactory } from './csv/judge.js';
import type { CsvjetError } from './errors.js';
import type { Notices } from './notices.js';
import type { Options } from './options.js';
import type { SplitOverrides } from './parallel/share.js';

/** What every stage of one run shares. */
export interface Context {
  readonly options: Options;
  readonly notices: Notices;
  /** Receives the raw bytes of each dropped row, line end included. They are valid only during the call. */
  readonly reject?: (raw: Uint8Array) => void;
  /** Told how many bytes were just taken from an input, before any decompression. */
  readonly progress?: (bytes: number) => void;
  readonly signal?: AbortSignal;
  /** Whether the command is meant for JSON, so that doubtful input gets JSON's errors and is not taken for CSV. */
  readonly expectsJson?: boolean;
  /** Decides on irregular delimited records, in place of the rules that `options.onError` picks. */
  readonly judge?: JudgeFactory;
  /** Takes the error of each bad row, a short one too, of a format that is not delimited. The row is then dropped. */
  readonly onBadRow?: (error: CsvjetError) => void;
  /** Pins the engine, to compare the two. By default the kernels run on all but the smallest inputs. */
  readonly engine?: 'fast' | 'plain';
  /** Pins how a file is split across threads, to compare the result with one thread's. */
  readonly split?: SplitOverrides;
}

/** Below this many bytes, starting a kernel takes longer than the plain code does. */
const KERNEL_THRESHOLD = 4096;

export function wantsKernel({ engine }: Pick<Context, 'engine'>, bytes: number): boolean {
  return engine === undefined ? bytes >= KERNEL_THRESHOLD : engine === 'fast';
}

/** What becomes of a bad row. Somewhere to put rejects implies `skip`. */
export function errorAction({ options, reject }: Pick<Context, 'options' | 'reject'>): NonNullable<Options['onError']> {
  return options.onError ?? (reject ? 'skip' : 'fail');
}
