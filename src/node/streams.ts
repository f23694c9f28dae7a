import { Transform, type TransformCallback } from 'node:stream';
import type { SpecOption } from '../api/collector.js';
import { sinkOutput } from '../api/destination.js';
import { Gate } from '../api/gate.js';
import type { RowSpec } from '../api/spec.js';
import {
  openItems,
  PARSE_STREAM,
  type ParseStreamOptions,
  STRINGIFY_STREAM,
  type StringifyStreamOptions,
} from '../api/stream-options.js';
import { TableWriter } from '../api/writer.js';
import type { StreamSink } from '../base/host.js';
import { checkRules } from '../base/rules.js';

/** A Transform whose output comes from a loop of its own, which waits while nobody reads. */
class PumpedTransform extends Transform {
  private readonly demand = new Gate();

  /** Pushes a chunk. The promise, if there is one, settles when there is room for the next. */
  protected send(chunk: unknown): Promise<void> | undefined {
    const room = this.demand.wait();
    return this.push(chunk) || this.destroyed ? undefined : room;
  }

  override _read(size: number): void {
    this.demand.open();
    super._read(size);
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.demand.open();
    callback(error);
  }
}

class ParseStream extends PumpedTransform {
  private readonly arrival = new Gate();
  private chunk?: { bytes: Buffer | string; done: TransformCallback };
  private isInputEnded = false;
  /** Set once no more input is wanted, as after a limit. Whatever still comes is dropped. */
  private isSatisfied = false;
  private readonly pumping: Promise<void>;

  constructor(options: ParseStreamOptions) {
    super({ readableObjectMode: true, decodeStrings: false, signal: options.signal });
    this.pumping = this.pump(options).catch((error) => void this.destroy(error));
  }

  override _transform(chunk: Buffer | string, encoding: BufferEncoding, done: TransformCallback): void {
    if (this.isSatisfied) {
      done();
      return;
    }
    // Text stays text, since a chunk may end in half a character.
    const isCoded = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding);
    this.chunk = { bytes: isCoded ? Buffer.from(chunk, encoding) : chunk, done };
    this.arrival.open();
  }

  override _flush(done: TransformCallback): void {
    this.isInputEnded = true;
    this.arrival.open();
    this.pumping.then(() => done());
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.arrival.open();
    super._destroy(error, callback);
  }

  private async *chunks(): AsyncGenerator<Buffer | string> {
    while (!this.isSatisfied) {
      if (this.destroyed) throw this.errored ?? new Error('the stream was destroyed');
      if (this.chunk) {
        yield this.chunk.bytes;
        this.release();
      } else if (this.isInputEnded) return;
      else await this.arrival.wait();
    }
  }

  private release(): void {
    const { chunk } = this;
    this.chunk = undefined;
    chunk?.done();
  }

  private async pump(options: ParseStreamOptions): Promise<void> {
    for await (const item of await openItems(this.chunks(), options)) {
      const room = this.send(item);
      if (room) await room;
      if (this.destroyed) return;
    }
    this.isSatisfied = true;
    this.push(null);
    this.release();
  }
}

class StringifyStream extends PumpedTransform {
  private readonly writer: TableWriter;

  constructor(options: StringifyStreamOptions & SpecOption<RowSpec>) {
    super({ writableObjectMode: true, signal: options.signal });
    const sink: StreamSink = {
      // An empty chunk would not make the stream ask for the next.
      write: (bytes) => (bytes.length > 0 ? this.send(Buffer.from(bytes)) : undefined),
      end() {},
      abort: (reason) => void this.destroy(reason as Error),
    };
    this.writer = new TableWriter(() => sinkOutput(sink), options);
  }

  override _transform(row: unknown, _encoding: BufferEncoding, done: TransformCallback): void {
    this.writer.writeRow(row).then(() => done(), done);
  }

  override _flush(done: TransformCallback): void {
    this.writer.close().then(() => done(), done);
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.writer.abort(error ?? undefined);
    super._destroy(error, callback);
  }
}

/** A Node stream that takes bytes or text, and gives rows. */
export function createParseStream(options: ParseStreamOptions = {}): Transform {
  checkRules('createParseStream', options, PARSE_STREAM);
  return new ParseStream(options);
}

/** A Node stream that takes arrays or objects, and gives bytes. */
export function createStringifyStream(options: StringifyStreamOptions & SpecOption<RowSpec> = {}): Transform {
  checkRules('createStringifyStream', options, STRINGIFY_STREAM);
  return new StringifyStream(options);
}
