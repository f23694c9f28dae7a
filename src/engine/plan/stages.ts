import type { Options } from '../../base/options.js';
import type { Collector, StageModule } from '../../base/stage.js';
import { isGiven, OPTIONS } from '../options/table.js';

/** The code of stages, by option. */
export type StageModules = ReadonlyMap<string, StageModule>;

/** The options that ask for stages, in the order in which those run. Options that share a stage count once. */
function stageOptions(options: Options): string[] {
  const given = Object.keys(OPTIONS).filter((key) => OPTIONS[key].stage && isGiven(options, key));
  return given.filter((key) => key === given.find((other) => OPTIONS[other].stage === OPTIONS[key].stage));
}

export async function loadStages(options: Options): Promise<StageModules> {
  const modules = new Map<string, StageModule>();
  for (const key of stageOptions(options)) {
    const { stage } = OPTIONS[key];
    modules.set(key, typeof stage === 'function' ? await stage() : (stage as StageModule));
  }
  return modules;
}

/** The same without waiting. `loaded` must have those of the options' stages that load on demand. */
export function stagesAtHand(options: Options, loaded: Readonly<Record<string, StageModule>>): StageModules {
  return new Map(stageOptions(options).map((key) => [key, loaded[key] ?? OPTIONS[key].stage]));
}

/** The collector that the options ask for, if any. */
export function createCollector(options: Options): Collector | undefined {
  const key = Object.keys(OPTIONS).find((name) => OPTIONS[name].collector && isGiven(options, name));
  return key === undefined ? undefined : OPTIONS[key].collector?.(options);
}
