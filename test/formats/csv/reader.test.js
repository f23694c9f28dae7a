import { expect, test } from 'vitest';
import { folder, shell } from '../../support/cli.js';

const ascii = Buffer.from(`k,t\n${'1,some plain text\n'.repeat(200_000)}`);

test.each([
  ['UTF-8', Buffer.from('2,café\n3,end')],
  ['a code page', Buffer.from('2,caf\xe9 cr\xe8me\n3,end\n', 'latin1')],
  ['a code page in the last byte', Buffer.from('2,caf\xe9', 'latin1')],
  ['a code page in a bad row', Buffer.from('2,"caf\xe9"x\n', 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('2,déjà vu Åse\n'), Buffer.from('3,\xe9\n', 'latin1')])],
])('%s after megabytes of ASCII reads from a file as from a pipe', (_, tail) => {
  const cwd = folder({ stdin: Buffer.concat([ascii, tail]) });
  const [direct, piped] = ['csvjet convert stdin', 'cat stdin | csvjet convert'].map((command) => {
    const { status, out, err } = shell(`${command} | tail -n 3`, { cwd });
    return { status, out, err };
  });
  expect(direct).toEqual(piped);
  expect(direct.out + direct.err).toMatch(/caf|déjà/);
});
