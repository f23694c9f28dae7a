// A tar archive has no list of its members, and is mostly compressed as a whole, so it is unpacked into a spool.
import { createTarDecoder } from 'modern-tar';
import { CsvjetError } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Events } from '../base/events.js';
import { type ByteSource, chunksOf } from '../base/io/source.js';
import type { Spool } from '../base/io/spool.js';
import { damagedArchive, TRAILING_BYTES, TRUNCATED } from './damaged.js';

const MAX_MEMBERS = 100_000;

/** A file of the archive, and where its bytes lie in the spool. */
export interface TarMember {
  name: string;
  offset: number;
  size: number;
}

/** `./a.csv` is how an archive of the current folder names `a.csv`. */
const plainName = (name: string): string => name.replace(/^(?:\.\/)+/, '');

async function* piecesOf<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
}

function explain(error: unknown, file: string): unknown {
  const { message } = error as Error;
  const fault = /truncated/.test(message)
    ? TRUNCATED
    : /EOF/.test(message)
      ? TRAILING_BYTES
      : `is corrupt (${message})`;
  return error instanceof CsvjetError ? error : damagedArchive(file, 'tar', fault, error);
}

/** Copies the archive's files to `spool`. Symbolic links, folders and devices are passed over. */
export async function unpackTar(
  source: ByteSource,
  file: string,
  spool: Spool,
  { signal }: Events,
): Promise<TarMember[]> {
  const chunks = chunksOf(source);
  const packed = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const members: TarMember[] = [];
  const latest = new Map<string, TarMember>();
  try {
    for await (const { header, body } of piecesOf(packed.pipeThrough(createTarDecoder({ strict: true })))) {
      const offset = spool.size;
      for await (const bytes of piecesOf(body)) spool.append(bytes);
      await yieldToEventLoop();
      // A hard link is a second name for the bytes of an earlier member.
      const linked = header.type === 'link' ? latest.get(plainName(header.linkname ?? '')) : undefined;
      if (header.type !== 'file' && !linked) continue;
      const member = { offset, size: spool.size - offset, ...linked, name: plainName(header.name) };
      latest.set(member.name, member);
      if (members.push(member) <= MAX_MEMBERS) continue;
      const hint = 'unpack it, and give some of its folders';
      throw new CsvjetError('limit-exceeded', 'the tar archive is over the limit of 100,000 members', { file, hint });
    }
    return members;
  } catch (error) {
    throw signal?.aborted ? error : explain(error, file);
  }
}
