import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { launch } from 'puppeteer-core';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

const BROWSERS = {
  chromium: (downloadPath) => ({
    executablePath: '/usr/bin/chromium',
    args: ['--no-sandbox', '--enable-precise-memory-info', '--js-flags=--expose-gc'],
    downloadBehavior: { policy: 'allow', downloadPath },
  }),
  firefox: (folder) => ({
    browser: 'firefox',
    executablePath: '/usr/bin/firefox-esr',
    extraPrefsFirefox: {
      'browser.download.folderList': 2,
      'browser.download.dir': folder,
      'browser.download.alwaysOpenPanel': false,
    },
  }),
};

/** Serves a folder on localhost, for Debian's browsers. A path that ends in `?strict` gets a policy that forbids wasm. */
export async function serve(folder) {
  const server = createServer((request, response) => {
    const { pathname, search } = new URL(request.url, 'http://localhost');
    const path = join(folder, pathname);
    if (search === '?strict') response.setHeader('content-security-policy', "script-src 'self'");
    if (!extname(path) || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = (path) => `http://127.0.0.1:${server.address().port}/${path}`;
  return {
    /** Downloads go into the folder `downloads`. */
    async launch(name, downloads) {
      const browser = await launch({ ...BROWSERS[name](downloads), timeout: 180_000 });
      return {
        downloads,
        async open(path) {
          const page = await browser.newPage();
          page.setDefaultTimeout(180_000);
          await page.goto(url(path));
          return page;
        },
        close: () => browser.close(),
      };
    },
    close: () => server.close(),
  };
}
