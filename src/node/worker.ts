// The entry point of a worker thread. It is started early, and sent its tasks once they are settled.
import { type MessagePort, workerData } from 'node:worker_threads';
import type { ChunkJob, Format } from '../base/format.js';
import { speakAsLibrary } from '../base/mention.js';
import type { TaskModule, TaskName } from '../base/threads.js';
import { formatNamed } from '../engine/registry.js';
import { serve } from '../engine/threads/chunk-worker.js';
import type { Schedule } from '../engine/threads/schedule.js';
import { installNodeHost } from './host.js';

type JobModule = Pick<ChunkJob, 'createEncoder'>;

/** The jobs that write no format. */
const JOBS: Record<string, (() => Promise<JobModule>) | undefined> = {
  count: () => import('../engine/run/count.js'),
  stats: () => import('../sniff/stats/job.js'),
  'written-values': async () => ({ createEncoder: (await import('../values/written-values.js')).around(loadJob) }),
  validate: () => import('../validate/share.js'),
};

function loadJob(name: string): Promise<JobModule> {
  const load = JOBS[name] ?? formatNamed(name as Format['name']).writer;
  return (load as () => Promise<JobModule>)();
}

const TASKS: Record<TaskName, () => Promise<TaskModule>> = {
  chunks: async () => ({
    serve: async (schedule: Schedule, report) =>
      serve(schedule, (await loadJob(schedule.job.name)).createEncoder, report),
  }),
  'json-survey': () => import('../formats/json/survey-threads.js'),
  'parquet-groups': () => import('../formats/parquet/reading/read-ahead.js'),
  'parquet-pages': () => import('../formats/parquet/writing/page-queue.js'),
};

installNodeHost();
const port = workerData as MessagePort;
let loading: Promise<TaskModule> | undefined;

port.on('message', async ([name, task, isLibrary]: [TaskName, never, boolean]) => {
  speakAsLibrary(isLibrary);
  loading ??= TASKS[name]();
  await (await loading).serve(task, (result) => port.postMessage(result));
});
