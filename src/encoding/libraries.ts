import { createRequire } from 'node:module';

// Few runs need these, and those that do may be synchronous.

export function iconv(): typeof import('iconv-lite') {
  const require = createRequire(import.meta.url);
  return require('iconv-lite');
}

export function chardet(): typeof import('chardet') {
  const require = createRequire(import.meta.url);
  return require('chardet');
}
