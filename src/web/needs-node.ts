import { usageError } from '../base/errors.js';

export function needsNode(what: string, hint?: string): never {
  throw usageError(`${what} needs Node.js, and this is the build of csvjet for browsers`, hint);
}
