// Preloaded into each thread. A worker leaves a file at $THREAD_PROOF once it has turned a chunk into output.
const { writeFileSync } = require('node:fs');
const { isMainThread, workerData: port } = require('node:worker_threads');

if (!isMainThread) {
  const post = port.postMessage.bind(port);
  port.postMessage = (result) => {
    if (result.output?.size > 0) writeFileSync(process.env.THREAD_PROOF, '');
    post(result);
  };
}
