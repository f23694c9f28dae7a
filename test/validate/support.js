import { Events } from '../../src/base/events.js';
import { validateInputs } from '../../src/validate/validate.js';
import { memoryInput } from '../support/tables.js';

/** The report on content in memory. `setting`: `options`, `chunkSize`, `name`, and listeners. */
export async function validate(content, settings = {}, { options = {}, chunkSize, name, ...listeners } = {}) {
  const events = new Events(listeners);
  return (await validateInputs([memoryInput(content, { chunkSize, name })], options, events, settings)).files[0];
}

/** A file's errors as `code line:column`. */
export const briefly = ({ errors }) => errors.map(({ code, line = '', column = '' }) => `${code} ${line}:${column}`);

export const faults = async (content, schema, options) => briefly(await validate(content, { schema }, { options }));
