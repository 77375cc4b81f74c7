import { spawnSync } from 'node:child_process';

const PROBES = {
  cc: ['cc', '--version'],
  SciPy: ['python3', '-c', 'import scipy'],
  'Octave with its control package': ['octave-cli', '--eval', 'pkg load control'],
};

/** Whether the tests that need a tool must skip. It says so, or fails if `LOWORDER_REQUIRE_TOOLS` is set. */
function lacks(tool) {
  const [command, ...args] = PROBES[tool];
  if (spawnSync(command, args).status === 0) return false;
  if (process.env.LOWORDER_REQUIRE_TOOLS) throw new Error(`LOWORDER_REQUIRE_TOOLS is set, but ${tool} is missing.`);
  process.stderr.write(`Skipping the tests that need ${tool}, which is missing.\n`);
  return true;
}

export const lacksCompiler = () => lacks('cc');
export const lacksScipy = () => lacks('SciPy');
export const lacksOctave = () => lacks('Octave with its control package');
