import { writeFileSync } from 'node:fs';
import { apiReports } from './api.js';

for (const { file, text } of await apiReports()) writeFileSync(file, text);
