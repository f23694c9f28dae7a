import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { RawInput } from '../../base/io/file-system.js';
import type { Input, InputSpec, SeekableFile } from '../../base/io/input.js';
import { inputName, watched } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { Pace } from '../../base/io/pace.js';
import { decompress } from '../../compression/compression.js';

/** An inherited descriptor may have been read from before; then its offsets are not the input's. */
async function startsAtZero(file: SeekableFile, source: Lookahead): Promise<boolean> {
  if (file.path !== undefined) return true;
  const seen = await source.fill(4096);
  const first = Buffer.alloc(4096);
  return seen.equals(first.subarray(0, file.readAt(first, 0)));
}

export async function openInput(spec: InputSpec, events: Events): Promise<Input> {
  const name = inputName(spec);
  const raw: RawInput = 'source' in spec ? spec : await host().files.open(spec);
  const pace = raw.live ? new Pace() : undefined;
  const source = new Lookahead(watched(raw.source, events, pace), pace);
  try {
    const size = 'source' in spec ? spec.size : raw.file?.size;
    const unpacked = await decompress(source, name);
    if (unpacked)
      return { name, source: new Lookahead(unpacked.source, pace), compression: unpacked.compression, size };
    // Files such as those in /proc have no size, and can only be streamed.
    const file = raw.file && raw.file.size > 0 && (await startsAtZero(raw.file, source)) ? raw.file : undefined;
    return { name, source, file, size };
  } catch (error) {
    await source.close();
    throw error;
  }
}
