import { type ReadingTask, serveGroups } from './reading/read-ahead.js';
import { type PackingTask, servePages } from './writing/page-ring.js';

export type ParquetTask = ReadingTask | PackingTask;

/** What a worker thread does for Parquet. */
export function serve(task: ParquetTask): Promise<void> {
  return task.parquet === 'read' ? serveGroups(task) : servePages(task);
}
