import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { openSource } from '../../src/api/convert.js';
import { Events } from '../../src/base/events.js';
import type { InputOptions } from '../../src/base/options.js';
import { uniqueNames } from '../../src/base/table/names.js';
import { printable } from '../../src/base/text.js';

/** The column names of the first of `words` that is a readable table in a regular file. */
export async function columnNames(words: readonly string[], options: InputOptions): Promise<string[]> {
  for (const word of words) {
    const path = word.replace(/^~(?=[\\/])/, () => homedir());
    try {
      if (!statSync(path).isFile()) continue;
      const { table } = await openSource({ path }, { ...options, columns: undefined, limit: 100 }, new Events());
      await table.close();
      // A shell shows and inserts its candidates raw, so a name with a control character is left out.
      return uniqueNames(table.header).filter((name) => printable(name) === name);
    } catch {
      // It is not a table; the next word may be.
    }
  }
  return [];
}

/** The ways to finish the last item of a selector. */
export function finishSelector(typed: string, names: readonly string[]): string[] {
  const [head] = /^(?:!?(?:"(?:[^"]|"")*"|[^,"][^,]*|),)*!?/.exec(typed) ?? [''];
  return names.map((name) => head + (/,|^["!]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
}

/** The ways to start a `NAME=…` pair. */
export function startPair(names: readonly string[]): string[] {
  return names.map((name) => `${/=|^"/.test(name) ? `"${name.replaceAll('"', '""')}"` : name}=`);
}
