import { usageError } from '../base/errors.js';
import { option } from '../base/mention.js';
import { checkCodes, FINDING_CODES, NOTICE_CODES, OPTIONAL_FINDINGS } from '../base/notice-codes.js';

/** Refuses a misspelt code, which would otherwise leave a check as it was in silence. */
export const checkCode = (where: string, code: string): void =>
  checkCodes(where, [code], [...NOTICE_CODES, ...FINDING_CODES]);

export const WEIGHTS = ['ignore', 'warn', 'error'] as const;
export type Weight = (typeof WEIGHTS)[number];

/** The codes whose weight is not their usual one. */
export type Weights = ReadonlyMap<string, Weight>;

/** The codes that are not checked unless they are given a weight. */
export const OPTIONAL_CODES = Object.keys(OPTIONAL_FINDINGS);

export const isSwitchedOn = (weights: Weights, code: keyof typeof OPTIONAL_FINDINGS): boolean =>
  (weights.get(code) ?? 'ignore') !== 'ignore';

/** The weights that lists of codes give. `refuse` makes the error for a code that is in two of them. */
export function weightsOf(
  lists: Partial<Record<Weight, readonly string[]>>,
  refuse = (code: string, first: Weight, second: Weight): Error =>
    usageError(`${option(first, [code])} and ${option(second, [code])} contradict each other`),
): Weights {
  const weights = new Map<string, Weight>();
  for (const weight of WEIGHTS) {
    for (const code of lists[weight] ?? []) {
      checkCode(option(weight), code);
      const earlier = weights.get(code);
      if (earlier && earlier !== weight) throw refuse(code, earlier, weight);
      weights.set(code, weight);
    }
  }
  return weights;
}

/** Later ones override earlier ones. */
export const joinWeights = (...layers: readonly Weights[]): Weights => new Map(layers.flatMap((layer) => [...layer]));
