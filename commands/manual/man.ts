import type { Command } from '../command.js';
import type { FlagGroup } from '../flags/flag.js';
import { DESCRIPTION, ENVIRONMENT, EXIT_STATUSES } from '../help.js';
import type { Page, Topic } from '../topics/topic.js';
import { describe, describeCommand, sharedGroups, usage } from './outline.js';

const ROFF: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '"': '\\(dq', '~': '\\(ti', '…': '...' };
const text = (plain: string): string => `\\&${plain.replace(/[\\'"~…-]/g, (character) => ROFF[character])}`;
const entry = ([term, meaning]: readonly [string | number, string]): string =>
  `.TP\n.B "${text(String(term))}"\n${text(meaning)}`;
const options = ({ flags }: FlagGroup): string[] => flags.map((flag) => entry([flag.syntax, describe(flag)]));

/** csvjet(1), in roff. */
export function manPage(commands: readonly Command[], topics: readonly (Topic & Page)[], version: string): string {
  const shared = sharedGroups(commands);
  const lines = [
    `.TH CSVJET 1 "" "csvjet ${version}" "User Commands"`,
    '.nh\n.ad l',
    '.SH NAME\ncsvjet \\- read, convert and check CSV and other tables',
    '.SH SYNOPSIS',
    commands.map((command) => text(usage(command))).join('\n.br\n'),
    '.SH DESCRIPTION',
    text(DESCRIPTION),
    '.SH COMMANDS',
    ...commands.flatMap((command) => [
      `.SS ${text(command.name)}`,
      text(describeCommand(command)),
      ...command.examples.map(entry),
      ...command.groups.filter((group) => !shared.has(group)).flatMap(options),
    ]),
    '.SH OPTIONS',
    ...[...shared].flatMap(([group, names]) => [
      `.SS ${group.title}`,
      text(`For ${names.join(', ')}.`),
      ...options(group),
    ]),
    ...topics.flatMap(({ title, examples, paragraphs, sections }) => [
      `.SH ${title.toUpperCase()}`,
      ['.nf', ...examples.map(text), '.fi'].join('\n'),
      ...paragraphs.map((paragraph) => `.PP\n${text(paragraph)}`),
      ...sections.flatMap(([heading, rows]) => [`.SS ${text(heading)}`, ...rows.map(entry)]),
    ]),
    '.SH EXIT STATUS',
    ...EXIT_STATUSES.map(entry),
    '.SH ENVIRONMENT',
    ...ENVIRONMENT.map(entry),
  ];
  return `${lines.join('\n')}\n`;
}
