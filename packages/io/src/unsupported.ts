import type { Format } from './format.js';
import type { Source } from './source.js';

const SAVE_AGAIN = "Load it, and save it again with save('-v7', 'model.mat').";

const REFUSALS: Readonly<Partial<Record<Format, readonly [string, string]>>> = {
  xls: ['an old Excel workbook (.xls), or one with a password', 'Save it as .xlsx or CSV, with no password.'],
  gzip: ['a gzip archive', 'Unpack it first.'],
  hdf5: ['a MATLAB version 7.3 (HDF5) file', SAVE_AGAIN],
  mat4: ['a MATLAB version 4 file', SAVE_AGAIN],
  'octave-text': ["a file in Octave's own text format", SAVE_AGAIN],
  'octave-binary': ["a file in Octave's own binary format", SAVE_AGAIN],
};

/** Throws if the format is one that is recognized but not read, saying how to save the file instead. */
export function refuseUnsupported(source: Source, format: Format): void {
  const refusal = REFUSALS[format];
  if (refusal) throw source.error('bad-file', `This is ${refusal[0]}, which cannot be read.`, { mend: refusal[1] });
}
