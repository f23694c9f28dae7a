// Finds the steps that a run's options ask for, and loads their code.
import type { Options } from '../../base/options.js';
import { range } from '../../steps/range.js';
import { PHASES, type Phase, type StepModule } from '../../steps/step.js';
import type { StepEntry } from '../options/option.js';
import { isGiven, OPTIONS } from '../options/table.js';
import type { Plan } from './plan.js';

/** The code of steps, by the name of the option that asks for each, in the order in which they run. */
export type StepModules = ReadonlyMap<string, { phase: Phase; module: StepModule }>;

const RANGE: StepEntry = { phase: 'range', module: range };

/** Options that share a step count once. Every run has a range, if only of all its rows. */
export function stepEntries(options: Options): [string, StepEntry][] {
  const names = new Map<StepEntry, string>([[RANGE, 'range']]);
  for (const [key, { step }] of Object.entries(OPTIONS)) {
    if (step && !names.has(step) && isGiven(options, key)) names.set(step, key);
  }
  return Array.from(names, ([step, key]): [string, StepEntry] => [key, step]).sort(
    ([, a], [, b]) => PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase),
  );
}

/** Whether a step will ask what a column means, so that the inputs' first rows must be at hand for the planner. */
export function needsSamples(options: Options): boolean {
  return options.samples || stepEntries(options).some(([, { samples }]) => samples);
}

/** The steps of a plan that another thread has made. */
export function entriesOf({ inputs, steps }: Plan): [string, StepEntry][] {
  const names = new Set([...inputs.flatMap((input) => input.steps), ...steps].map(({ name }) => name));
  return Array.from(names, (name) => [name, OPTIONS[name]?.step ?? RANGE]);
}

export async function loadSteps(entries: readonly [string, StepEntry][]): Promise<StepModules> {
  const modules = new Map<string, { phase: Phase; module: StepModule }>();
  for (const [name, { phase, module }] of entries) {
    modules.set(name, { phase, module: typeof module === 'function' ? await module() : module });
  }
  return modules;
}

/** Like `loadSteps`, for synchronous callers. `loaded` has, by option, the code of the steps that load on demand. */
export function loadedSteps(options: Options, loaded: Readonly<Record<string, StepModule>>): StepModules {
  return new Map(
    stepEntries(options).map(([name, { phase, module }]) => [
      name,
      { phase, module: typeof module === 'function' ? loaded[name] : module },
    ]),
  );
}
