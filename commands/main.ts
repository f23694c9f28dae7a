import { CsvjetError, isDataFault } from '../src/base/errors.js';
import { quoteFor, shellOf } from '../src/base/shell.js';
import { startClaims } from '../src/node/claims.js';
import { installNodeHost } from '../src/node/host.js';
import { isWindows } from '../src/node/system.js';
import { heedSignals, signalsAreCaught, undoUnfinished, whenUndoIsNeeded } from '../src/node/temporary.js';
import { isClosedPipe } from './context.js';
import { dispatch } from './dispatch.js';
import type { Settings } from './flags/flag.js';
import { print, usesColor } from './terminal/streams.js';

installNodeHost();
startClaims();
quoteFor(shellOf(process.platform, process.env));
const settings: Settings = {};

const FATAL_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGALRM: 14, SIGTERM: 15, SIGBREAK: 21, SIGXCPU: 24 };

/** Until there is something to undo, signals keep their default action, which works even during a blocked write. */
function catchSignals(): void {
  for (const [signal, number] of Object.entries(FATAL_SIGNALS)) {
    process.once(signal, () => {
      undoUnfinished();
      if (!isWindows) process.kill(process.pid, signal);
      // Windows cannot raise a signal, and the first process of a container survives it.
      process.exit(128 + number);
    });
  }
}

async function report(thrown: unknown): Promise<number> {
  undoUnfinished();
  if (isClosedPipe(thrown)) return 0;
  const reason = thrown instanceof Error ? thrown.message : String(thrown);
  const error = thrown instanceof CsvjetError ? thrown : new CsvjetError('io-error', `unexpected failure: ${reason}`);
  const { formatError } = await import('./terminal/messages.js');
  print(2, formatError(error, usesColor(2, settings)));
  if (process.env.CSVJET_DEBUG && thrown instanceof Error) print(2, `${thrown.stack}\n`);
  return isDataFault(error) ? 1 : 2;
}

async function exit(status: number): Promise<never> {
  if (signalsAreCaught()) await heedSignals();
  process.exit(status);
}

whenUndoIsNeeded(catchSignals);
process.on('uncaughtException', (error) => report(error).then(exit));
dispatch(process.argv.slice(2), settings).catch(report).then(exit);
