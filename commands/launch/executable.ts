// The script of the single executable, whose assets are the files of dist/cli and dist/packages. It is built twice:
// to start the command, and to start a worker thread.
import { getRawAsset } from 'node:sea';
import { Bundle } from './bundle.js';

declare const CSVJET_ENTRY: string;

const read = (name: string): Buffer => Buffer.from(getRawAsset(name) as ArrayBuffer);

/** The assets are one flat list. */
function requireEmbedded(id: string): unknown {
  return id.startsWith('../packages/') ? load(id.replace('../packages', '.')) : require(id);
}

const { load } = new Bundle({ folder: process.execPath, read, require: requireEmbedded });

globalThis.csvjetWorkerSource = () => read('executable-worker.cjs').toString();
load(CSVJET_ENTRY);
