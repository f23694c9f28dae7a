// The library in a page or a web worker.
import { installHost } from '../base/host.js';
import { speakAsLibrary } from '../base/mention.js';
import { codePages } from './code-pages.js';
import { fileSystem } from './file-system.js';
import { needsNode } from './needs-node.js';

export * from '../api/index.js';

/** Only on Node. Use `createWebParseStream`. */
export function createParseStream(): never {
  return needsNode('createParseStream', 'createWebParseStream makes a web stream');
}

/** Only on Node. Use `createWebStringifyStream`. */
export function createStringifyStream(): never {
  return needsNode('createStringifyStream', 'createWebStringifyStream makes a web stream');
}

speakAsLibrary();
installHost({
  files: fileSystem,
  codecs: async () => (await import('./codecs.js')).codecs,
  checks: async () => ({
    hasher: () => needsNode("checking a file's hash"),
    // A page cannot stop its own code, so a pattern that backtracks has no time limit.
    withinTime: (_milliseconds, job) => job(),
  }),
  yaml: () => needsNode('reading YAML', 'give the descriptor as an object'),
  sharesText: true,
  codePages: () => codePages,
  // chardet only settles close calls among East Asian encodings, and cannot be loaded synchronously here.
  charsetDetector: () => ({ analyse: () => [] }),
});
