import { extname } from 'node:path';
import { InputError } from '@loworder/core';
import { type ExportOptions, exportResult, readProblem } from '@loworder/io';
import { EXIT, type Explain, explainPlainly, reportFailure } from '../failure.js';
import { Inputs } from '../files/inputs.js';
import { openOutput } from '../files/outputs.js';
import { literal } from '../problem/literal.js';
import { print, printError } from '../terminal/streams.js';

export interface ExportFlags {
  readonly to?: string;
  readonly sampleTime?: string;
  readonly prewarp?: string;
  readonly name?: string;
  readonly save?: string;
}

type Lookup = Readonly<Partial<Record<string, string>>>;

const LANGUAGES: Lookup = { '.m': 'matlab', '.py': 'python', '.c': 'c', '.h': 'c', '.json': 'json' };
const FLAG_NAMES: Lookup = { to: '--to', sampleTime: '--sample-time', prewarp: '--prewarp', name: '--name' };

export async function runExport(name: string, flags: ExportFlags): Promise<number> {
  const to = flags.to?.toLowerCase() ?? LANGUAGES[extname(flags.save ?? '').toLowerCase()];
  if (to === undefined) {
    throw new InputError('missing-key', '--to: This is missing.', { mend: 'Give matlab, python, c or json.' });
  }
  const inputs = new Inputs();
  const { problem: result } = await readProblem({ name, bytes: inputs.read(name) });
  const write = flags.save === undefined ? undefined : openOutput(flags.save, inputs);
  const [sampleTime, prewarp] = [flags.sampleTime, flags.prewarp].map((text) => text && literal(text));
  let exported;
  try {
    // The options are checked there.
    exported = exportResult(result, { to, sampleTime, prewarp, name: flags.name } as ExportOptions);
  } catch (error) {
    const explain: Explain = (failure) => {
      const flag = FLAG_NAMES[failure.path[0]];
      return flag ? explainPlainly({ ...failure, path: [flag] }) : `${name}: ${explainPlainly(failure)}`;
    };
    return reportFailure(error, explain);
  }
  if (write) write(exported.text);
  else print(exported.text.trimEnd());
  for (const warning of exported.warnings) printError(`warning: ${warning}`);
  return EXIT.solved;
}
