import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

export function installBenchPackages() {
  if (existsSync(join(import.meta.dirname, 'node_modules/.package-lock.json'))) return;
  execSync('npm ci', { cwd: import.meta.dirname, stdio: ['ignore', 2, 2] });
}
