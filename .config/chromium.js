import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

/** Browser tests skip without a browser, unless `LOWORDER_REQUIRE_TOOLS` is set. */
export const isSkipped = !executablePath && !process.env.LOWORDER_REQUIRE_TOOLS;

/** What Playwright needs to start the Chromium on the PATH, with no traffic of its own. */
export function launchOptions() {
  if (!executablePath) throw new Error('LOWORDER_REQUIRE_TOOLS is set, but there is no Chromium on the PATH.');
  const off = ['quic', 'gpu', 'background-networking', 'component-update', 'sync'];
  return { executablePath, args: [...off.map((name) => `--disable-${name}`), '--no-first-run'] };
}
