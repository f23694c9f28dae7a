import { usageError } from '../base/errors.js';
import { identity, namedDescriptor } from './identity.js';

// What each file is to the running command, so that it is never put to two uses that would lose data. Files are compared
// by identity, and also as they are opened, which covers those that a folder, a package or a split names later.
// The library claims nothing, since its caller may well write a file that it has read.

export interface Output {
  /** What messages call it: `--rejects`, `the standard output`. */
  label: string;
  file: string | number;
  /** Whether it may be an input table, as the `--output` of a table command may. */
  mayBeInput?: boolean;
}

interface Input {
  name: string;
  isTable: boolean;
}

export const TABLE_OUTPUT = '--output';

let isCommand = false;
const outputs = new Map<string, Output>();
const inputs = new Map<string, Input>();
/** The paths of the files that have been written. */
const written = new Map<string | undefined, string>();

/** Until this is called, nothing is claimed or refused. */
export function startClaims(): void {
  isCommand = true;
}

/** Only a file that is replaced by renaming is safe to read meanwhile. */
const isRenamed = ({ file }: Output): boolean => typeof file === 'string' && namedDescriptor(file) === undefined;

function checkPair(input: Input | undefined, output: Output | undefined): void {
  if (!input || !output || (input.isTable && output.mayBeInput && isRenamed(output))) return;
  if (isRenamed(output)) {
    const route = input.name === output.file ? '' : `, which is ${output.file}`;
    throw usageError(`${output.label} would replace the input ${input.name}${route}`, 'give it a file of its own');
  }
  throw usageError(
    `${input.name} is both an input and ${output.label}`,
    output.mayBeInput ? '--output replaces an input safely, and with --append adds to it' : undefined,
  );
}

/** Notes an input, or refuses it. `isTable` is false for a schema, a dialect and the like. */
export function claimInput(file: string | number, name: string, isTable: boolean): void {
  const id = isCommand ? identity(file) : undefined;
  if (id === undefined) return;
  checkPair({ name, isTable }, outputs.get(id));
  if (inputs.get(id)?.isTable !== false) inputs.set(id, { name, isTable });
}

/** Notes an output, or refuses it. A second claim under the same label may only be stricter. */
export function claimOutput(output: Output): void {
  const id = identity(output.file);
  if (id === undefined) return;
  const other = outputs.get(id);
  if (other && other.label !== output.label) {
    throw usageError(`${output.label} and ${other.label} are the same file`, 'give each a file of its own');
  }
  checkPair(inputs.get(id), output);
  if (other?.mayBeInput !== false) outputs.set(id, { mayBeInput: false, ...output });
}

/** Refuses a file that the engine is about to replace, such as a piece of a split, if it has another use. */
export function checkUnclaimed(path: string): void {
  const id = isCommand ? identity(path) : undefined;
  if (id === undefined) return;
  const other = outputs.get(id);
  if (other?.label === TABLE_OUTPUT) return;
  if (other) throw usageError(`${path} is the file of ${other.label} too`, 'give each a file of its own');
  checkPair(inputs.get(id), { label: TABLE_OUTPUT, file: path, mayBeInput: true });
}

export function noteWritten(path: string): void {
  if (isCommand) written.set(identity(path), path);
}

/**
 * Refuses to replace what this run has just written under another name. Two names for a file that did not exist yet show
 * only now where a drive has rules of its own, as a memory stick on Linux ignores letter case.
 */
export function checkNotWritten(path: string): void {
  const other = isCommand ? written.get(identity(path)) : undefined;
  if (other === undefined || other === path) return;
  throw usageError(`${path} is not written, since it is the same file as ${other}`, 'give each a file of its own');
}
