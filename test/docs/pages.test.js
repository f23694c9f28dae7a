import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT, shell } from '../support/cli.js';

/** The pages whose `console` blocks are run. A block starts in a fresh folder that holds a copy of examples/. */
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** Each block as its commands, which start with `$ `, and what they print on stdout and stderr together. */
function blocksOf(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```console\n(.*?)^```$/gms);
  return [...blocks].map(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((step) => /^(?<command>.*?(?<!\\))\n(?<printed>.*)$/s.exec(step).groups),
  );
}

for (const page of PAGES) {
  test.for(blocksOf(page).map((steps) => ({ steps, title: steps[0].command })))(`${page}: $title`, ({ steps }) => {
    const cwd = folder();
    cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
    for (const { command, printed } of steps) {
      const { status, out } = shell(`exec 2>&1\n${command}`, { cwd });
      expect(out, command).toBe(printed);
      expect(status !== 0, `the status of ${command}`).toBe(/error:/.test(printed));
    }
  });
}
