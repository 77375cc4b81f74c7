// Every file of the bundle lies directly in dist/, so these hold from any of them.

export const WORKER = new URL('worker.js', import.meta.url);

export const EXAMPLES = new URL('../examples/', import.meta.url);
