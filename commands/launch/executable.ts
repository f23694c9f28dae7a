// The script of the single executable, whose assets are the files of dist/cli and a bundle of each package that they
// load. It is built twice: to start the command, and to start a worker thread.
import { getRawAsset } from 'node:sea';
import { Bundle } from './bundle.js';

/** The asset that holds each package, by the name that it is required by. */
declare const CSVJET_PACKAGES: Record<string, string>;
declare const CSVJET_ENTRY: string;

const read = (name: string): Buffer => Buffer.from(getRawAsset(name) as ArrayBuffer);

function requireEmbedded(id: string): unknown {
  // A `require` of Node's making would look for packages on the disk.
  if (id === 'node:module') return { createRequire: () => load };
  const asset = CSVJET_PACKAGES[id];
  return asset ? load(`./${asset}`) : require(id);
}

const { load } = new Bundle({ folder: process.execPath, read, require: requireEmbedded });

globalThis.csvjetWorkerSource = () => read('executable-worker.cjs').toString();
load(CSVJET_ENTRY);
