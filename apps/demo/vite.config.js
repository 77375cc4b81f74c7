import { defineConfig } from 'vite';

/** The built site loads its own files and talks to no one, whatever a shared link holds. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'none'; base-uri 'none'; form-action 'none'";

export default defineConfig({
  base: './',
  // One file, since WebKit runs a worker's entry a second time when a lazy chunk imports from it.
  worker: { format: 'es', rolldownOptions: { output: { codeSplitting: false } } },
  build: {
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 800,
    license: { fileName: 'licenses.txt' },
  },
  plugins: [
    {
      name: 'content-security-policy',
      apply: 'build',
      transformIndexHtml: () => [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } }],
    },
  ],
});
