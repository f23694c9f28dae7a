import type { Events } from '../../base/events.js';
import { quoted } from '../../base/text.js';
import { choiceHint } from '../parsers/parser.js';
import type { Descriptor } from './descriptor.js';

const fold = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');

/** Whether the words differ by no more than case, separators and one slip: a letter more, less, changed or swapped. */
export function isSlipFor(word: string, intended: string): boolean {
  let [a, b] = [fold(word), fold(intended)];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  return (a.length <= 1 && b.length <= 1) || (a.length === 2 && b === a[1] + a[0]);
}

/** `dtype`, `@type` and `_type` are names of the user's own, and no slips for `type`. */
const isPrefixed = (key: string, known: string): boolean => key.slice(1) === known && key[0] !== known[0];

/** The one of the `known` properties that `key` is a slip for, unless `keys`, its neighbours, have that too. */
export function intendedKey(key: string, known: readonly string[], keys: readonly string[]): string | undefined {
  return known.find((each) => !keys.includes(each) && isSlipFor(key, each) && !isPrefixed(key, each));
}

/**
 * A descriptor may have properties of its own, so an unknown one is no fault, unless it is all but one of the `known`
 * and that one is absent: then a rule would be lost in silence. `harmless` ones only look like slips.
 */
export function refuseMisspeltKeys(node: Descriptor, known: readonly string[], harmless: readonly string[] = []): void {
  const keys = node.keys();
  for (const key of keys.filter((each) => !known.includes(each) && !harmless.includes(each))) {
    const intended = intendedKey(key, known, keys);
    if (intended) throw node.get(key).error(`there is no property ${quoted(key)}`, `did you mean ${intended}?`);
  }
}

/** For an object that may have no properties of the user's own. */
export function refuseUnknownKeys(node: Descriptor, known: readonly string[]): void {
  const key = node.keys().find((each) => !known.includes(each));
  if (key !== undefined) throw node.get(key).error(`there is no property ${quoted(key)}`, choiceHint(key, known));
}

/** Tells of a rule that is not checked. `reason` completes "this is not checked, since". */
export function tellUnchecked(node: Descriptor, code: string, reason: string, events?: Events, hint?: string): void {
  if (!events) return;
  const { message, file, line } = node.error(`this is not checked, since ${reason}`);
  events.tellEach({ code, message, file, line, hint });
}

/** The text of `node`, which must be one of `choices`. `noun` completes "… is not". */
export function readChoice<T extends string>(node: Descriptor, choices: readonly T[], noun: string): T {
  const word = node.text();
  const choice = choices.find((each) => each === word);
  if (choice === undefined) throw node.error(`${quoted(word)} is not ${noun}`, choiceHint(word, choices));
  return choice;
}
