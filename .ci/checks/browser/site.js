import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Serves a folder on localhost, and starts Chromium. A path that ends in `?strict` gets a policy that forbids wasm. */
export async function openSite(folder) {
  const server = createServer((request, response) => {
    const { pathname, search } = new URL(request.url, 'http://localhost');
    const path = join(folder, pathname);
    if (search === '?strict') response.setHeader('content-security-policy', "script-src 'self'");
    if (!extname(path) || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const args = ['--no-sandbox', '--enable-precise-memory-info', '--js-flags=--expose-gc'];
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args });
  return {
    async open(path) {
      const page = await browser.newPage();
      page.setDefaultTimeout(180_000);
      await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
      return page;
    },
    close: () => browser.close().finally(() => server.close()),
  };
}
