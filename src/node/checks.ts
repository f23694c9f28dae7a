import { createHash } from 'node:crypto';
import { createContext, Script } from 'node:vm';
import { systemCode } from '../base/errors.js';
import type { HostChecks } from '../base/host-checks.js';

// Only a script can be given a time limit, so one is kept that calls whatever job is at hand.
const context = createContext({ job: undefined });
const callJob = new Script('job()');

export const checks: HostChecks = {
  hasher(algorithm) {
    const hash = createHash(algorithm);
    return { update: (bytes) => void hash.update(bytes), digest: async () => hash.digest('hex') };
  },
  withinTime(milliseconds, job) {
    context.job = job;
    try {
      return callJob.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false });
    } catch (error) {
      if (systemCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
      throw error;
    } finally {
      context.job = undefined;
    }
  },
};
