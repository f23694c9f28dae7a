import { CsvjetError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import { quoted } from '../../base/text.js';
import { canonicalPath, upwardsFrom } from '../paths.js';
import { CONFIG_NAMES, findIn, isTableName } from './folder.js';
import { Loader } from './loader.js';

/** The first of `paths` that is, or holds, a file that the configuration checks. A faulty one may be meant for any. */
async function firstCovered(config: string, paths: readonly string[], { options, events }: Loader) {
  const [{ loadConfig }, { coveredFiles }] = await Promise.all([import('./config.js'), import('./coverage.js')]);
  try {
    const files = coveredFiles(await loadConfig(config, new Loader(options, events.muted())));
    const covered = new Set(files.flatMap((file) => [...upwardsFrom(file)]));
    return paths.find((path) => covered.has(canonicalPath(path)));
  } catch (error) {
    if (error instanceof CsvjetError) return paths[0];
    throw error;
  }
}

/** Tells of each configuration that has rules for some of `paths`, which are checked without it. */
export async function tellUnusedConfigs(paths: readonly string[], loader: Loader): Promise<void> {
  const { relative, resolve } = host().files.paths;
  const byFolder = new Map<string, string[]>();
  for (const path of paths) {
    for (const folder of upwardsFrom(resolve(path)))
      if (!byFolder.get(folder)?.push(path)) byFolder.set(folder, [path]);
  }
  // Looking into each of ten thousand tables, as if it were a folder, would take a while.
  const tables = new Set(paths.filter(isTableName).map((path) => resolve(path)));
  for (const [folder, below] of byFolder) {
    for (const config of tables.has(folder) ? [] : findIn(folder, CONFIG_NAMES)) {
      const path = await firstCovered(config, below, loader);
      if (path === undefined) continue;
      const file = relative(resolve(), config);
      const message = `${quoted(path)} is checked without this configuration, which covers it`;
      loader.events.tell({ code: 'unused-descriptor', file, message, hint: `${option('config', file)} applies it` });
    }
  }
}
