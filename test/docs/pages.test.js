import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT, shell } from '../support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(/^```.*?^```$/gms, '');

/** The commands of a page's `console` blocks, which start with `$ `, and what they print on stdout and stderr together. */
function stepsOf(page) {
  return [...read(page).matchAll(/^```console\n(.*?)^```$/gms)].flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((step) => /^(?<command>.*?(?<!\\))\n(?<printed>.*)$/s.exec(step).groups),
  );
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

// A page's commands run as a reader would type them: in order, in one folder that holds a copy of examples/.
test.for(PAGES.filter((page) => stepsOf(page).length > 0))('the commands of %s print what it shows', (page) => {
  const cwd = folder();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  for (const { command, printed } of stepsOf(page)) {
    const { status, out } = shell(`exec 2>&1\n${command}`, { cwd });
    expect.soft(out, command).toBe(printed);
    const fails = /error:/.test(printed) || command.startsWith('csvjet diff');
    expect.soft(status !== 0, `the status of ${command}`).toBe(fails);
  }
});

test.for(PAGES)('the links of %s lead to files and headings', (page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(join(ROOT, target)), target).toBe(true);
    if (anchor) expect.soft(anchorsOf(target), target).toContain(anchor);
  }
});
