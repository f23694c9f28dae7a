// Answers `csvjet help WORD`, where the word is no command.
import { Help } from 'commander';
import { usageError } from '../../src/base/errors.js';
import { FINDING_CODES, NOTICE_CODES, sentenceOf } from '../../src/base/notice-codes.js';
import { nearest, quoted } from '../../src/base/text.js';
import { COMMANDS } from '../commands.js';
import type { Page, Section } from './topic.js';
import { TOPICS } from './topics.js';

/** The layout of `--help`, with its wrapping. */
function layoutFor(width: number): Help {
  return Object.assign(new Help(), { helpWidth: width, minWidthToWrap: 20 });
}

function sectionText([title, rows]: Section, layout: Help): string {
  const termWidth = Math.max(...rows.map(([term]) => term.length));
  return [`${title}:`, ...rows.map(([term, meaning]) => layout.formatItem(term, termWidth, meaning, layout))].join(
    '\n',
  );
}

function pageText({ examples, paragraphs, sections }: Page, width: number): string {
  const layout = layoutFor(width);
  const parts = [
    ['Examples:', ...examples].join('\n  '),
    ...paragraphs.map((paragraph) => layout.boxWrap(paragraph, width)),
    ...sections.map((section) => sectionText(section, layout)),
  ];
  return `${parts.join('\n\n')}\n`;
}

function adviceOn(code: string): string {
  if (NOTICE_CODES.includes(code)) return `--ignore ${code} silences this notice, and --error ${code} makes it fail.`;
  if (!FINDING_CODES.includes(code)) return 'csvjet help codes lists all codes.';
  return `In validate, --ignore, --warn and --error take ${code} and say how much it counts.`;
}

export async function topicHelp(word: string, width: number): Promise<string> {
  const topic = TOPICS.find(({ words }) => words.test(word.toLowerCase()));
  if (topic) return pageText(await topic.load(), width);
  const code = word.replace(/^\[|\]$/g, '');
  const sentence = sentenceOf(code);
  if (sentence) return `${layoutFor(width).boxWrap(`${code}: ${sentence}\n${adviceOn(code)}`, width)}\n`;
  const topics = TOPICS.map(({ name }) => name);
  const meant = nearest(word, [...topics, ...COMMANDS.map(({ name }) => name), ...NOTICE_CODES, ...FINDING_CODES]);
  throw usageError(
    `there is no help on ${quoted(word)}`,
    meant ? `did you mean csvjet help ${meant}?` : `csvjet help takes a command, or one of ${topics.join(', ')}`,
  );
}
