// The library on Node.
import { speakAsLibrary } from '../base/mention.js';
import { installNodeHost } from './host.js';
import { streamSink } from './stream-sink.js';

export * from '../api/index.js';
export { createParseStream, createStringifyStream } from './streams.js';

installNodeHost(streamSink);
speakAsLibrary();
