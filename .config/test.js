import { install, pnpm } from './pnpm.js';

install();
for (const script of ['build', 'lint', 'typecheck', 'unit']) pnpm(['run', script]);
