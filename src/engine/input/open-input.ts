// Opens an input as a stream of bytes, and unpacks it if it is compressed.
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { RawInput } from '../../base/io/file-system.js';
import type { Input, InputSpec, SeekableFile } from '../../base/io/input.js';
import { inputName, watched } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { Pace } from '../../base/io/pace.js';
import { archiveKind, decompress } from '../../compression/compression.js';

/** An inherited descriptor may have been read from before; then its offsets are not the input's. */
async function startsAtZero(file: SeekableFile, source: Lookahead): Promise<boolean> {
  if (file.path !== undefined) return true;
  const seen = await source.fill(4096);
  const first = Buffer.alloc(4096);
  return seen.equals(first.subarray(0, file.readAt(first, 0)));
}

async function openRaw(
  spec: Exclude<InputSpec, { opened: Input }>,
  events: Events,
): Promise<RawInput & { size?: number }> {
  // A member reports its own progress, in the archive's bytes.
  if ('open' in spec) return { source: await spec.open(events), size: spec.size };
  return 'source' in spec ? spec : host().files.open(spec);
}

/** An input with any compressed stream unpacked. An archive is left as it is. */
export async function openStream(spec: InputSpec, events: Events): Promise<Input> {
  if ('opened' in spec) return spec.opened;
  const name = inputName(spec);
  const raw = await openRaw(spec, events);
  const pace = raw.live ? new Pace() : undefined;
  const source = new Lookahead('open' in spec ? raw.source : watched(raw.source, events, pace), pace);
  try {
    const size = raw.size ?? raw.file?.size;
    const unpacked = await decompress(source, name, size || undefined);
    if (unpacked)
      return { name, source: new Lookahead(unpacked.source, pace), compression: unpacked.compression, size };
    // Files such as those in /proc have no size, and can only be streamed.
    const file = raw.file && raw.file.size > 0 && (await startsAtZero(raw.file, source)) ? raw.file : undefined;
    return { name, source, file, size, compression: 'open' in spec ? spec.archive : undefined };
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** An input, unpacked. An archive stands for its only table, unless it is a workbook. */
export async function openInput(spec: InputSpec, events: Events): Promise<Input> {
  const input = await openStream(spec, events);
  try {
    if (!(await archiveKind(input.source))) return input;
    return await (await import('./archive.js')).openArchiveInput(input, events);
  } catch (error) {
    await input.source.close();
    throw error;
  }
}
