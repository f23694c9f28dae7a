// The tests that need what some systems lack. They are skipped there, and all others run everywhere.
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const isWindows = process.platform === 'win32';

// Tests spell hints as bash has them. With this set, the command takes itself to be in Git Bash, and does so too.
if (isWindows) process.env.MSYSTEM ??= 'MINGW64';

/** Windows makes them only in developer mode, or for an administrator. */
function makesSymlinks() {
  const folder = mkdtempSync(join(tmpdir(), 'csvjet-test-'));
  try {
    symlinkSync(import.meta.filename, join(folder, 'link'));
    return existsSync(join(folder, 'link'));
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const HAS = {
  bash: () => !isWindows,
  signals: () => !isWindows,
  'any character in a file name': () => !isWindows,
  'symbolic links': () => !isWindows || makesSymlinks(),
  Linux: () => process.platform === 'linux',
  Windows: () => isWindows,
  'file names that ignore case': () => isWindows || process.platform === 'darwin',
};

/** For each need, a file below `test/`, and a part of the names of its tests. Without that, it is all of them. */
const NEEDS = {
  bash: [
    ['release/release', 'each command has its flags'],
    ['release/release', 'csvjet '],
  ],
  signals: [['faults/signals'], ['faults/append', 'only stopped']],
  'symbolic links': [
    ['api/docs', 'every example of the guide'],
    ['api/package', 'is one library'],
    ['api/package', 'a kept cell'],
    ['engine/index/sidecar', 'through a link'],
    ['engine/index/sidecar', 'a link to nothing'],
    ['engine/input/containers', 'a link back'],
    ['engine/output/split', 'through a link'],
    ['validate/package', 'paths stay inside the folder'],
    ['validate/repository', 'a folder without a descriptor'],
  ],
  'any character in a file name': [['faults/environment', '$c*']],
  // These use limits on memory that macOS does not enforce, or flags of GNU's programs.
  Linux: [
    ['faults/limits'],
    ['engine/threads/large-file', 'address space'],
    ['formats/parquet/write', 'address space'],
  ],
  Windows: [['faults/systems', 'on Windows']],
  'file names that ignore case': [['faults/systems', 'letter case']],
};

let current;

/** Skips the running test if the system lacks `need`. `shell` and `folder` call it, so their tests need no entry above. */
export function skipWithout(need) {
  if (!HAS[need]()) current.skip(`needs ${need}`);
}

/** Runs before each test. */
export function checkNeeds(context) {
  current = context;
  const { file, fullTestName } = context.task;
  for (const [need, tests] of Object.entries(NEEDS)) {
    const isListed = ([path, name = '']) => file.name === `test/${path}.test.js` && fullTestName.includes(name);
    if (tests.some(isListed)) skipWithout(need);
  }
}
