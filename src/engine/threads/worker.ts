// The entry point of a worker thread. It is started early, and told of the split once that is settled.

import { type MessagePort, workerData } from 'node:worker_threads';
import { installNodeHost } from '../../node/host.js';
import { ShareRunner } from './runner.js';
import { type Split, shareCount } from './share.js';

installNodeHost();
const port = workerData as MessagePort;

port.on('message', async (split: Split) => {
  const runner = await ShareRunner.create(split);
  for (let share = runner.board.claim(); share < shareCount(split); share = runner.board.claim()) {
    port.postMessage(runner.run(share));
  }
});
