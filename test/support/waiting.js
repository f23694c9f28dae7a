import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

/** Polls until `look` gives something truthy, and returns that. `describe` words the failure if it never does. */
export async function until(look, describe = () => String(look)) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(15)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${describe()}`);
}
