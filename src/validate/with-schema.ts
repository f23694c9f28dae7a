import { statSync } from 'node:fs';
import type { Context } from '../context.js';
import { CsvjetError, isDataFault } from '../errors.js';
import { readAt } from '../io/file-source.js';
import { type Input, type InputSpec, inputName, openInput } from '../io/input.js';
import type { ByteSource } from '../io/source.js';
import { type Seekable, seekable } from '../io/spool.js';
import { loadDescriptor } from '../types/schema/descriptor.js';
import { isJsonSchema } from '../types/schema/load.js';
import { FileValidation } from './file.js';
import type { ValidationSettings } from './report.js';
import { validateResource } from './resource.js';
import { readWholeSchema } from './table-schema.js';
import type { Validator } from './validate.js';

/** Runs `job` with a way to open `spec` any number of times. A stream is first copied to a scratch file. */
async function withCopy<T>(spec: InputSpec, context: Context, job: (open: () => InputSpec) => Promise<T>): Promise<T> {
  if ('path' in spec && statSync(spec.path).isFile()) return job(() => spec);
  const name = inputName(spec);
  const fromSource = (read: ByteSource['read']): InputSpec => ({ name, source: { read, close() {} } });
  let copy: Seekable | undefined;
  let input: Input | undefined;
  try {
    try {
      input = await openInput(spec, context);
      copy = await seekable(input);
    } catch (error) {
      if (!(error instanceof CsvjetError && isDataFault(error))) throw error;
      // A damaged archive is a finding like any other.
      return await job(() => fromSource(() => Promise.reject(error)));
    }
    const { fd } = copy;
    return await job(() => {
      let position = 0;
      return fromSource((into) => {
        const count = readAt(fd, name, into, position);
        position += count;
        return count;
      });
    });
  } finally {
    copy?.close();
    await input?.source.close();
  }
}

/** Loads a Table Schema or a JSON Schema, to validate any number of inputs against it, each on its own. */
export async function schemaValidator(
  pathOrSchema: string | object,
  context: Context,
  settings: ValidationSettings,
): Promise<Validator<InputSpec>> {
  const node = loadDescriptor(pathOrSchema);
  const { nulls } = context.options;
  if (isJsonSchema(node)) {
    const planner = (await import('./json-schema/rows.js')).jsonSchemaPlanner(node, context.notices, nulls);
    return async (spec) => [await new FileValidation(spec, planner, context, settings).run()];
  }
  const schema = await readWholeSchema(node, context.notices, nulls);
  const validate = (open: () => InputSpec) => validateResource({ schema, parts: [{ open }] }, [], context, settings);
  const refersToItself = schema.foreignKeys.some(({ reference }) => reference.resource === undefined);
  return (spec) => (refersToItself ? withCopy(spec, context, validate) : validate(() => spec));
}
