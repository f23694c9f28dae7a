import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT, shell } from '../support/cli.js';

// Unlike the examples of the other pages, these blocks build on each other. A YAML block that starts with the name
// csvjet.yaml is saved under it.
test('the commands of docs/gate.md print what it shows', () => {
  const cwd = folder();
  cpSync(join(ROOT, 'examples/repository'), cwd, { recursive: true });
  const page = readFileSync(join(ROOT, 'docs/gate.md'), 'utf8');
  const verdicts = [];
  for (const [, kind, block] of page.matchAll(/^```(shell-session|yaml)\n(.*?)^```$/gms)) {
    if (block.startsWith('# csvjet.yaml')) writeFileSync(join(cwd, 'csvjet.yaml'), block);
    for (const step of kind === 'yaml' ? [] : block.split(/^\$ /m).slice(1)) {
      const [, command, printed] = /^(.*?)\n(.*)$/s.exec(step);
      const { status, out } = shell(`exec 2>&1\n${command}`, { cwd });
      expect(out, command).toBe(printed);
      if (command.startsWith('csvjet validate')) verdicts.push(status);
      else expect(status, command).toBe(0);
    }
  }
  expect(verdicts).toEqual([1, 0, 0, 1, 0, 0]);
});
