// Why a step cannot find a column that the user has good reason to expect.
import { byHost, type OptionKey, option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { cleanNames } from '../../base/table/names.js';
import { quoted } from '../../base/text.js';

/** The option that makes a column of this name, if one does. */
function makerOf(name: string, { agg = [], groupBy, unpivot, set = [], rowNumber, sourceColumn, add = [] }: Options) {
  const words = (texts: string | readonly string[], pattern: RegExp): string[] =>
    [texts].flat().flatMap((text) => Array.from(text.matchAll(pattern), ([, word]) => word));
  const made: [OptionKey, readonly (string | undefined)[]][] = [
    ['set', words(set, /^\s*"?([^="]+?)"?\s*=/g)],
    ['unpivot', unpivot === undefined ? [] : ['name', 'value']],
    ['agg', words(agg, /\bas\s+"?([^,"]*[^,"\s])/gi)],
    ['groupBy', groupBy === undefined ? [] : ['count']],
    ['rowNumber', [rowNumber]],
    ['sourceColumn', [sourceColumn]],
    ['add', add.map(([added]) => added)],
  ];
  return made.find(([, names]) => names.includes(name))?.[0];
}

/**
 * A hint for `text`, which none of `names` is. `isNew` tells the names that no earlier step has seen, and `newNames` are
 * those that the columns will be written under.
 */
export function nameAdvice(
  text: string,
  { names, newNames, isNew }: { names: readonly string[]; newNames: readonly string[]; isNew: boolean },
  options: Options,
): string | undefined {
  const maker = isNew ? makerOf(text, options) : undefined;
  const secondRun = byHost('pipe the result to a second csvjet', 'read the result again');
  if (maker) return `${option(maker)} makes that column in a later step: ${secondRun} to use it`;
  if (newNames.includes(text)) return `columns are named last, so here it is ${quoted(names[newNames.indexOf(text)])}`;
  if (!/^\w+\(.*\)$/s.test(text)) return undefined;
  const [made] = cleanNames([text]);
  return names.includes(made)
    ? `that column is named ${quoted(made)}`
    : `${option('set', `key = ${text}`)} computes a column, which can then be named as key`;
}
