import { host } from '../../base/host.js';
import { printable } from '../../base/text.js';
import type { ValidationReport } from '../report.js';
import { entriesOf } from './entries.js';

const escapeMessage = (text: string): string => text.replaceAll('%', '%25');
const escapeProperty = (text: string): string => printable(text.replace(/[%\r\n:,]/g, encodeURIComponent));

/** Workflow commands, which GitHub Actions turns into annotations on the lines concerned. */
export function* githubReport({ files }: ValidationReport, strict: boolean): Generator<string> {
  for (const file of files) {
    const path = escapeProperty(host().files.paths.normalize(file.file).replaceAll(host().files.paths.sep, '/'));
    for (const { level, code, line, text } of entriesOf(file, strict)) {
      yield `::${level} file=${path}${line === undefined ? '' : `,line=${line}`},title=${code}::${escapeMessage(text)}\n`;
    }
  }
}
