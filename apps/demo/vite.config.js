import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** The built site loads its own files and talks to no one, whatever a shared link holds. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'none'; base-uri 'none'; form-action 'none'";

/** The packages in the bundles. Vite's own list of licences leaves out the worker's and the font's. */
const bundled = new Set([fileURLToPath(new URL('node_modules/@fontsource-variable/inter', import.meta.url))]);

function collect(_, bundle) {
  for (const id of Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds)) {
    for (const folder of /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []) bundled.add(folder);
  }
}

function writeLicences(options, bundle) {
  collect(options, bundle);
  const texts = [...bundled].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `# ${folder.split(/node_modules[/\\]/).at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
  this.emitFile({ type: 'asset', fileName: 'licenses.txt', source: texts.join('\n\n') });
}

export default defineConfig({
  base: './',
  // One file, since WebKit runs a worker's entry a second time when a lazy chunk imports from it.
  worker: {
    format: 'es',
    plugins: () => [{ name: 'licences', generateBundle: collect }],
    rolldownOptions: { output: { codeSplitting: false } },
  },
  build: {
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 800,
  },
  plugins: [
    { name: 'licences', generateBundle: writeLicences },
    {
      name: 'content-security-policy',
      apply: 'build',
      transformIndexHtml: () => [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } }],
    },
  ],
});
