import { printable } from '../../base/text.js';
import { portablePath } from '../paths.js';
import { kindKey, kindOf, type ValidationReport } from '../report.js';
import { baselineText, entriesOf } from './entries.js';

const escapeMessage = (text: string): string => text.replaceAll('%', '%25');
const escapeProperty = (text: string): string => printable(text.replace(/[%\r\n:,]/g, encodeURIComponent));

/** GitHub shows this many errors of a step as annotations, and as many warnings. The rest are only in the log. */
const SHOWN = 10;

/**
 * Workflow commands, which GitHub Actions turns into annotations on the lines concerned. If there are more than it
 * shows, the files and the kinds take turns, so that the first ten tell as much as they can.
 */
export function* githubReport({ files, baseline }: ValidationReport, strict: boolean): Generator<string> {
  const commands = files.flatMap((file) => {
    const path = escapeProperty(portablePath(file.file));
    const kinds = new Map<string, { turn: number; seen: number }>();
    return Array.from(entriesOf(file, strict), (entry) => {
      const { level, code, line, text } = entry;
      const key = kindKey(kindOf(entry));
      const kind = kinds.get(key) ?? { turn: kinds.size, seen: code === 'more-errors' ? 1 : 0 };
      kinds.set(key, kind);
      const place = line === undefined ? '' : `,line=${line}`;
      return {
        rank: kind.seen++,
        turn: kind.turn,
        text: `::${level} file=${path}${place},title=${code}::${escapeMessage(text)}\n`,
      };
    });
  });
  if (commands.length > SHOWN) commands.sort((a, b) => a.rank - b.rank || a.turn - b.turn);
  for (const { text } of commands) yield text;
  if (baseline) yield `${baselineText(baseline)}\n`;
  if (commands.length > SHOWN) {
    yield `::notice title=csvjet::GitHub shows ${SHOWN} annotations of each level; the log of this step has all ${commands.length}\n`;
  }
}
