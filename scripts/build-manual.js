import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { root } from './paths.js';

/** Writes the man page to dist. The reference is committed, so it is written only when asked for. */
export async function buildManual(shared, output, { version, withReference }) {
  const dir = join(root, 'build/manual');
  await build({ ...shared, input: { pages: 'commands/manual/pages.ts' }, output: { ...output, dir, cleanDir: true } });
  const { man, docs } = await createRequire(import.meta.url)(join(dir, 'pages.cjs')).pages(version);
  writeFileSync(join(root, 'dist/csvjet.1'), man);
  if (withReference) for (const [name, text] of Object.entries(docs)) writeFileSync(join(root, 'docs', name), text);
}
