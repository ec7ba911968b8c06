import { existsSync } from 'node:fs';
import { onCleanUp } from './processes.mjs';

const CHROMIUM = process.env.ZONEWARDEN_CHROMIUM ?? '/usr/bin/chromium';
const PATIENCE_MS = 30_000;

/** The reason to skip, if there is one. With ZONEWARDEN_REQUIRE_BROWSER, it is an error. */
export function whyNoBrowser() {
  if (existsSync(CHROMIUM)) return undefined;
  const reason = `${CHROMIUM} is absent. Install Chromium, or set ZONEWARDEN_CHROMIUM.`;
  if (process.env.ZONEWARDEN_REQUIRE_BROWSER) throw new Error(reason);
  return reason;
}

/** A browser that can reach nothing but loopback. `open` gives a tab, whose `faults` are its errors. */
export async function startBrowser() {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  onCleanUp(() => browser.close());
  return {
    async open(url, options = {}) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
      page.setDefaultTimeout(PATIENCE_MS);
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('request', (request) => {
        if (!request.url().startsWith(url.split('#')[0])) faults.push(`Asked for ${request.url()}`);
      });
      await page.goto(url);
      return Object.assign(page, {
        faults,
        button: (name) => page.getByRole('button', { name, exact: true }),
      });
    },
  };
}
