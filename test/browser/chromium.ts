import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Starts the Chromium on the PATH. Without one the tests fail, since a skip would pass for a success. */
export function launchChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (executablePath === undefined) {
    throw new Error(`None of ${NAMES.join(', ')} is on the PATH. On Debian, .ci/install-browser installs one.`);
  }
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
