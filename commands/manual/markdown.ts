import type { Command } from '../command.js';
import type { FlagGroup } from '../flags/flag.js';
import { ENVIRONMENT, EXIT_STATUSES } from '../help.js';
import type { Page, Topic } from '../topics/topic.js';
import { describe, describeCommand, sharedGroups, usage } from './outline.js';

const prose = (text: string): string => text.replace(/[\\|*<_[]/g, '\\$&');

function table(titles: readonly string[], rows: readonly (readonly [string | number, string])[]): string {
  const lines = rows.map(([term, meaning]) => `| \`${String(term).replaceAll('|', '\\|')}\` | ${prose(meaning)} |`);
  return [`| ${titles.join(' | ')} |`, '|---|---|', ...lines].join('\n');
}

function optionTable(flags: FlagGroup['flags']): string {
  return table(
    ['Option', 'Meaning'],
    flags.map((flag) => [flag.syntax, describe(flag)]),
  );
}

function pageParts({ examples, paragraphs, sections }: Page, heading: string, titles: readonly string[]): string[] {
  return [
    ['```text', ...examples, '```'].join('\n'),
    ...paragraphs.map(prose),
    ...sections.flatMap(([title, rows]) => [`${heading} ${prose(title)}`, table(titles, rows)]),
  ];
}

/** docs/codes.md. */
export function codesPage(topic: Topic & Page): string {
  const origin = '<!-- Made by `npm run reference` from src/base/notice-codes.ts. -->';
  return `${[`# ${topic.title}`, origin, ...pageParts(topic, '##', ['Code', 'Meaning'])].join('\n\n')}\n`;
}

/** docs/reference.md. */
export function referencePage(commands: readonly Command[], topics: readonly (Topic & Page)[]): string {
  const shared = sharedGroups(commands);
  const link = ({ title }: FlagGroup): string =>
    `[${title}](#${title.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')})`;
  const commandParts = commands.flatMap((command) => {
    const own = command.groups.filter((group) => !shared.has(group)).flatMap((group) => group.flags);
    const others = command.groups.filter((group) => shared.has(group));
    const examples = command.examples.map(([line, purpose]) => `# ${purpose}\n${line}`);
    return [
      `### ${command.name}`,
      `\`${usage(command)}\``,
      prose(describeCommand(command)),
      ['```sh', ...examples, '```'].join('\n'),
      ...(own.length > 0 ? [optionTable(own)] : []),
      ...(others.length > 0 ? [`Shared options: ${others.map(link).join(', ')}.`] : []),
    ];
  });
  const parts = [
    '# Command reference',
    '<!-- Made by `npm run reference` from the definitions in commands/. -->',
    '## Commands',
    ...commandParts,
    '## Shared options',
    ...[...shared.keys()].flatMap((group) => [`### ${group.title}`, optionTable(group.flags)]),
    ...topics.flatMap((topic) => [`## ${topic.title}`, ...pageParts(topic, '###', ['Write', 'For'])]),
    '## Exit status',
    table(['Status', 'Meaning'], EXIT_STATUSES),
    '## Environment',
    table(['Variable', 'Meaning'], ENVIRONMENT),
  ];
  return `${parts.join('\n\n')}\n`;
}
