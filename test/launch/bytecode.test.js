import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packBytecode, unpackBytecode } from '../../commands/launch/bytecode.js';
import { folder, ROOT, run } from '../support/cli.js';

test('bytecode is refused after any change of a byte, and any cut', () => {
  const bytecode = Buffer.from('some bytecode');
  const file = packBytecode(bytecode);
  expect(unpackBytecode(file)).toEqual(bytecode);
  for (let at = 0; at < file.length; at++) {
    expect(unpackBytecode(file.map((byte, index) => (index === at ? byte ^ 1 : byte)))).toBeUndefined();
    expect(unpackBytecode(file.subarray(0, at))).toBeUndefined();
  }
});

const CHANGES = {
  whole: () => {},
  missing: (path) => rmSync(path),
  damaged: (path) => writeFileSync(path, readFileSync(path).fill(0xa5, 200, 1000)),
  "another Node's": (path) =>
    writeFileSync(path, readFileSync(path, 'latin1').replace(/\nnode v\d\d/, '\nnode v18'), 'latin1'),
};

test.each(Object.keys(CHANGES))('the command runs when its bytecode is %s, and uses it only when whole', (state) => {
  const cwd = folder({
    'run.cjs': `const { load, loaded } = require('./cli/loader.cjs');
      load('./main.cjs');
      process.stderr.write(String(loaded.get('main.cjs').script.cachedDataRejected));`,
  });
  cpSync(join(ROOT, 'dist/cli'), join(cwd, 'cli'), { recursive: true });
  CHANGES[state](join(cwd, 'cli/main.cjs.bytecode'));
  const result = run(process.execPath, ['run.cjs', 'select-columns', 'b'], { cwd, input: 'a,b\n1,2\n' });
  expect(result).toMatchObject({ status: 0, out: 'b\n2\n', err: state === 'whole' ? 'false' : 'undefined' });
});
