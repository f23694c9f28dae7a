// Bundles the command line into dist/cli, laid out for a quick start: few files, and V8's bytecode beside each.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'rolldown';
import { asciiOnly, plainDeclarations, plainExports } from './build-for-v8.js';
import { root } from './paths.js';

/** The modules at these paths, less their `.ts`, go into one file with all that they import and no earlier file has. */
function group(name, ...paths) {
  return { name, test: (id) => paths.some((path) => id.replaceAll('\\', '/').endsWith(`/${path}.ts`)) };
}

/** `engine` is all that a run on CSV needs. As one file it loads sooner than in parts, though a worker uses only some. */
const GROUPS = [
  group('engine', 'commands/dispatch', 'node/host', 'csv/read', 'csv/decoding', 'csv/write'),
  group('threads', 'threads/committer', 'node/threads'),
  group('infer', 'values/infer', 'values/typer'),
];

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
    input: { main: 'commands/main.ts', work: 'src/node/worker.ts' },
    plugins: [...shared.plugins, withoutChildProcess, plainDeclarations, asciiOnly, plainExports],
    output: {
      ...output,
      dir: 'dist/cli',
      dynamicImportInCjs: false,
      comments: false,
      minify: { compress: false, mangle: { toplevel: false }, codegen: { removeWhitespace: true } },
      codeSplitting: { groups: GROUPS },
    },
  };
}

export async function buildCommand(shared, output) {
  await build(commandOptions(shared, output));
  // One build each, so that they share no file: a second `require` would slow every start.
  for (const input of [{ loader: 'commands/launch/loader.ts' }, { 'csvjet-worker': 'commands/launch/worker.ts' }]) {
    await build({ ...shared, input, output: { ...output, dir: 'dist/cli' } });
  }
}

/** Runs the command, so all that it loads must be built first. */
export function saveBytecode() {
  execFileSync(process.execPath, [join(root, 'scripts/save-bytecode.js')], { stdio: ['ignore', 'ignore', 2] });
}
