// The entry of the test's page, and of its worker.
import * as csvjet from 'csvjet';
import { tour } from './tour.js';

let kernels = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(target, args) {
    kernels++;
    return new target(...args);
  },
});

const probe = async (files) => ({
  seen: await tour(files),
  kernels,
  globals: [typeof globalThis.Buffer, typeof globalThis.setImmediate],
});

if (globalThis.document) Object.assign(globalThis, { probe, csvjet });
else addEventListener('message', async ({ data }) => postMessage(await probe(data).catch(({ stack }) => ({ stack }))));
