import { host } from '../../base/host.js';
import type { ValidationReport } from '../report.js';
import { entriesOf, safeJson } from './entries.js';

function uriOf(file: string): string {
  if (host().files.paths.isAbsolute(file)) return host().files.urlOfPath(file);
  // The trip through UTF-8 mends half a character, which cannot be encoded.
  return host()
    .files.paths.normalize(Buffer.from(file).toString())
    .split(host().files.paths.sep)
    .map(encodeURIComponent)
    .join('/');
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
const plainMessage = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

/** SARIF 2.1.0, with a result on each line. The rules come last, once it is known which of them were met. */
export function* sarifReport({ files }: ValidationReport, strict: boolean): Generator<string> {
  const rules = new Set<string>();
  yield '{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"results":[';
  for (const file of files) {
    const artifactLocation = { uri: uriOf(file.file) };
    for (const { level, code, line = 1, text } of entriesOf(file, strict)) {
      const locations = [{ physicalLocation: { artifactLocation, region: { startLine: line } } }];
      yield `${rules.size > 0 ? ',' : ''}\n${safeJson({ ruleId: code, level, message: { text: plainMessage(text) }, locations })}`;
      rules.add(code);
    }
  }
  const driver = {
    name: 'csvjet',
    rules: [...rules].map((id) => ({ id, shortDescription: { text: id.replaceAll('-', ' ') } })),
  };
  yield `\n],"tool":${safeJson({ driver })}}]}\n`;
}
