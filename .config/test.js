import { install, pnpm } from './pnpm.js';

install();
for (const script of ['build:all', 'lint', 'typecheck', 'unit']) pnpm(['run', script]);
