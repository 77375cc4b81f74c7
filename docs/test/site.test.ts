import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { isSkipped, launchOptions } from '../../.config/chromium.js';
import { DOCS, ROOT } from '../src/locations.js';
import { MANUAL } from '../src/pages.js';

describe.skipIf(isSkipped)('the site (skipped without Chromium)', () => {
  let server, browser, page, address;
  const faults = [];

  beforeAll(async () => {
    server = spawn(process.execPath, [join(DOCS, 'dist', 'tools', 'serve.js')], { env: { ...process.env, PORT: '0' } });
    address = /http:\S+/.exec(await once(server.stdout, 'data'))[0];
    browser = await chromium.launch(launchOptions());
    page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    page.on(
      'request',
      (request) => /^http/.test(request.url()) && !request.url().startsWith(address) && faults.push(request.url()),
    );
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
  });

  afterEach(() => expect(faults.splice(0), 'errors, and requests to other hosts').toEqual([]));

  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  it('finds an export by searching', async () => {
    await page.setViewportSize({ width: 1280, height: 800 });
    await page.goto(address, { waitUntil: 'networkidle' });
    await page.getByRole('button', { name: 'Search' }).click();
    await page.locator('#localsearch-input').fill('zeroOrderHold');
    await page.locator('a.result[href="/reference/algebra.html#api-zeroorderhold"]').click();
    await page.waitForURL(/reference\/algebra/);
    expect(await page.locator('h3#api-zeroorderhold').innerText()).toContain('zeroOrderHold()');
  });

  it('leads to the demo', async () => {
    await page.goto(address, { waitUntil: 'networkidle' });
    await page.getByRole('link', { name: 'Try the demo' }).click();
    await page.waitForURL(/\/demo\//, { waitUntil: 'networkidle' });
    expect(await page.title()).toMatch(/^(?!404).*loworder/);
  });

  const pages = [
    ...Object.values(MANUAL).flatMap(Object.keys),
    ...readdirSync(join(ROOT, 'packages')).map((name) => `reference/${name}`),
  ];

  it.each(pages)('shows %s on a phone, with its mathematics typeset', async (name) => {
    await page.setViewportSize({ width: 390, height: 800 });
    await page.goto(`${address}${name}.html`);
    const { width, prose } = await page.evaluate(() => {
      const text = document.querySelector('.vp-doc').cloneNode(true);
      for (const element of text.querySelectorAll('code, .katex')) element.remove();
      return { width: document.documentElement.scrollWidth, prose: text.textContent };
    });
    expect(width).toBeLessThanOrEqual(390);
    expect(prose.match(/.{0,30}\$.{0,30}/g)).toBeNull();
  });
});
