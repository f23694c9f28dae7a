// The library on Node.
import { installNodeHost } from './host.js';
import { streamSink } from './stream-sink.js';

export * from '../api/index.js';
export { createParseStream, createStringifyStream } from './streams.js';

installNodeHost(streamSink);
