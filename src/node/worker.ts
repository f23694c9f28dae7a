// The entry point of a worker thread. It is started early, and sent its schedule once that is settled.
import { type MessagePort, workerData } from 'node:worker_threads';
import type { ChunkJob, Format } from '../base/format.js';
import { formatNamed } from '../engine/registry.js';
import { serve } from '../engine/threads/chunk-worker.js';
import type { Schedule } from '../engine/threads/schedule.js';
import type { SurveyTask } from '../formats/json/survey-threads.js';
import type { ParquetTask } from '../formats/parquet/worker.js';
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

installNodeHost();
const port = workerData as MessagePort;

port.on('message', async (schedule: Schedule | SurveyTask | ParquetTask) => {
  if ('parquet' in schedule) return (await import('../formats/parquet/worker.js')).serve(schedule);
  const report = (result: unknown): void => port.postMessage(result);
  if ('bounds' in schedule) return (await import('../formats/json/survey-threads.js')).serve(schedule, report);
  const { createEncoder } = await loadJob(schedule.job.name);
  await serve(schedule, createEncoder, report);
});
