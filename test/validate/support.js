import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Events } from '../../src/base/events.js';
import { validateInputs } from '../../src/validate/validate.js';
import { folder } from '../support/cli.js';
import { memoryInput } from '../support/tables.js';

/** The report on content in memory. `setting`: `options`, `chunkSize`, `name`, and listeners. */
export async function validate(content, settings = {}, { options = {}, chunkSize, name, ...listeners } = {}) {
  const events = new Events(listeners);
  return (await validateInputs([memoryInput(content, { chunkSize, name })], options, events, settings)).files[0];
}

/** A fresh folder with files at any depth. What is neither text nor bytes is saved as JSON. */
export function repository(files) {
  const root = folder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(root, name), isRaw ? content : JSON.stringify(content));
  }
  return root;
}

/** The report on some paths of a folder, with the run's `notices`. The settings that are paths start from there too. */
export async function validateIn(root, paths = ['.'], { options = {}, ...settings } = {}) {
  const notices = [];
  for (const key of ['config', 'baseline']) settings[key] &&= join(root, settings[key]);
  const specs = paths.map((path) => ({ path: join(root, path) }));
  const report = await validateInputs(specs, options, new Events({ notice: (each) => notices.push(each) }), settings);
  return { ...report, notices };
}

/** A file's errors as `code line:column`. */
export const briefly = ({ errors }) => errors.map(({ code, line = '', column = '' }) => `${code} ${line}:${column}`);

export const faults = async (content, schema, options) => briefly(await validate(content, { schema }, { options }));
