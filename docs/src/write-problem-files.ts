import { writeFileSync } from 'node:fs';
import { PAGE, problemFilesPage } from './problem-files.js';

writeFileSync(PAGE, await problemFilesPage());
