import { CsvjetError, isDataFault } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { host } from '../base/host.js';
import type { Input, InputSpec } from '../base/io/input.js';
import { inputName, sourceAt } from '../base/io/input.js';
import type { ByteSource } from '../base/io/source.js';
import { type Seekable, seekable } from '../base/io/spool.js';
import type { Options } from '../base/options.js';
import { openInput } from '../engine/input/open-input.js';
import { loadDescriptor } from '../values/schema/descriptor.js';
import { isJsonSchema } from '../values/schema/load.js';
import { FileValidation } from './file.js';
import type { ValidationSettings } from './report.js';
import { validateResource } from './resource.js';
import { readWholeSchema } from './table-schema.js';
import type { Validator } from './validate.js';

/** Runs `job` with a way to open `spec` any number of times. A stream is first copied to a scratch file. */
async function withCopy<T>(spec: InputSpec, events: Events, job: (open: () => InputSpec) => Promise<T>): Promise<T> {
  if ('path' in spec && host().files.status(spec.path)?.kind === 'file') return job(() => spec);
  const name = inputName(spec);
  const fromSource = (read: ByteSource['read']): InputSpec => ({ name, source: { read, close() {} } });
  let copy: Seekable | undefined;
  let input: Input | undefined;
  try {
    try {
      input = await openInput(spec, events);
      copy = await seekable(input);
    } catch (error) {
      if (!(error instanceof CsvjetError && isDataFault(error))) throw error;
      // A damaged archive is a finding like any other.
      return await job(() => fromSource(() => Promise.reject(error)));
    }
    const bytes = copy;
    return await job(() => fromSource(sourceAt(bytes, 0).read));
  } finally {
    copy?.close();
    await input?.source.close();
  }
}

/** Loads a Table Schema or a JSON Schema, to validate any number of inputs against it, each on its own. */
export async function schemaValidator(
  pathOrSchema: string | object,
  options: Options,
  events: Events,
  settings: ValidationSettings,
): Promise<Validator<InputSpec>> {
  const node = loadDescriptor(pathOrSchema);
  const { nulls } = options;
  if (isJsonSchema(node)) {
    const planner = (await import('./json-schema/rows.js')).jsonSchemaPlanner(node, events, nulls);
    return async (spec) => [await new FileValidation(spec, planner, options, events, settings).run()];
  }
  const schema = await readWholeSchema(node, events, nulls);
  const validate = (open: () => InputSpec) =>
    validateResource({ schema, parts: [{ open }] }, [], options, events, settings);
  const refersToItself = schema.foreignKeys.some(({ reference }) => reference.resource === undefined);
  return (spec) => (refersToItself ? withCopy(spec, events, validate) : validate(() => spec));
}
