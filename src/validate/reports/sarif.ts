import { host } from '../../base/host.js';
import { explain } from '../codes.js';
import { fingerprint } from '../fingerprint.js';
import { portablePath } from '../paths.js';
import type { ValidationReport } from '../report.js';
import { type Entry, entriesOf, safeJson } from './entries.js';

function uriOf(file: string): string {
  if (host().files.paths.isAbsolute(file)) return host().files.urlOfPath(file);
  return portablePath(file.toWellFormed()).split('/').map(encodeURIComponent).join('/');
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
const plainMessage = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

/** It is of what stays the same when a faulty row moves to another line, so that its alert stays the same too. */
const alertHash = ({ code, field, rule, value, excerpt }: Entry): string =>
  fingerprint(JSON.stringify([code, field, rule, value, excerpt?.text])).replace(/^0+/, '');

/** GitHub requires all four. A fault without a place of its own is at the start of its line, or of the file. */
function regionOf({ line = 1, characters: { start, end } = { start: 1, end: 1 } }: Entry) {
  return { startLine: line, startColumn: start, endLine: line, endColumn: end };
}

function ruleOf(id: string) {
  const [meaning, help] = explain(id);
  const shortDescription = { text: id.replaceAll('-', ' ') };
  return { id, shortDescription, fullDescription: { text: meaning }, help: { text: help } };
}

/** SARIF 2.1.0, with a result on each line. The rules come last, once it is known which of them were met. */
export function* sarifReport({ files }: ValidationReport, strict: boolean): Generator<string> {
  const rules = new Set<string>();
  yield '{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"columnKind":"utf16CodeUnits","results":[';
  for (const file of files) {
    const artifactLocation = { uri: uriOf(file.file) };
    const seen = new Map<string, number>();
    for (const entry of entriesOf(file, strict)) {
      const hash = alertHash(entry);
      seen.set(hash, (seen.get(hash) ?? 0) + 1);
      const result = {
        ruleId: entry.code,
        level: entry.level,
        message: { text: plainMessage(entry.text) },
        locations: [{ physicalLocation: { artifactLocation, region: regionOf(entry) } }],
        partialFingerprints: { primaryLocationLineHash: `${hash}:${seen.get(hash)}` },
      };
      yield `${rules.size > 0 ? ',' : ''}\n${safeJson(result)}`;
      rules.add(entry.code);
    }
  }
  yield `\n],"tool":${safeJson({ driver: { name: 'csvjet', rules: [...rules].map(ruleOf) } })}}]}\n`;
}
