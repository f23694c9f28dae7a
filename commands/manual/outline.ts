import type { Command } from '../command.js';
import type { Flag, FlagGroup } from '../flags/flag.js';

export function usage({ name, operands, groups }: Command): string {
  return ['csvjet', name, ...(groups.length > 0 ? ['[options]'] : []), ...operands.map(({ syntax }) => syntax)].join(
    ' ',
  );
}

export function describeCommand({ description, alias }: Command): string {
  return alias ? `${description} Its short name is ${alias}.` : description;
}

export function describe({ description, choices }: Pick<Flag, 'description' | 'choices'>): string {
  return choices ? `${description}: ${choices.join(', ')}` : description;
}

/** The groups of options that several commands take, each with those commands' names. They are listed once. */
export function sharedGroups(commands: readonly Command[]): Map<FlagGroup, string[]> {
  const users = new Map<FlagGroup, string[]>();
  for (const { name, groups } of commands) {
    for (const group of groups) users.set(group, [...(users.get(group) ?? []), name]);
  }
  return new Map([...users].filter(([, names]) => names.length > 1));
}
