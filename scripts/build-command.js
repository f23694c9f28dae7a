// Bundles the command line into dist/cli, laid out for a quick start: few files, and V8's bytecode beside each.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'rolldown';
import { root } from './paths.js';

/** What every run on delimited text loads, on any thread. These and their imports go into one file. */
const ENGINE = /src[\\/](formats[\\/]csv[\\/]|pipeline[\\/](open|write)\.ts|parallel[\\/]runner\.ts)/;

/** commander loads `child_process`, and with it all of Node's streams, only for commands that are other programs. */
const withoutChildProcess = {
  name: 'without-child-process',
  transform(code, id) {
    return /node_modules[\\/]commander[\\/]/.test(id)
      ? code.replace("require('node:child_process')", 'undefined')
      : null;
  },
};

function commandOptions(shared, output) {
  return {
    ...shared,
    input: { main: 'commands/main.ts', work: 'src/parallel/worker.ts' },
    plugins: [...shared.plugins, withoutChildProcess],
    output: {
      ...output,
      dir: 'dist/cli',
      dynamicImportInCjs: false,
      comments: false,
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
      codeSplitting: { groups: [{ name: 'engine', test: ENGINE }] },
    },
  };
}

export async function buildCommand(shared, output) {
  await build(commandOptions(shared, output));
  // One build each, so that they share no file: a second `require` would slow every start.
  for (const name of ['loader', 'worker']) {
    await build({ ...shared, input: `commands/launch/${name}.ts`, output: { ...output, dir: 'dist/cli' } });
  }
}

/** Runs the command, so all that it loads must be built first. */
export function saveBytecode() {
  execFileSync(process.execPath, [join(root, 'scripts/save-bytecode.js')], { stdio: ['ignore', 'ignore', 2] });
}
