/** The solvers speak of the keys of a problem file. These are the controls that set them here. */
const CONTROLS: readonly (readonly [string, string])[] = [
  ['model.initialState: free', '“Not at rest”'],
  ['model.initialState', '“Not at rest”'],
  ['model.integrator to true', '“Integrator”'],
  ['model.delay to true', '“Dead time”'],
  ['model.integrator', '“Integrator”'],
  ['model.delay', '“Dead time”'],
  ['model.steadyState', '“Steady gain”'],
  ['design.maxOrder', '“Highest order”'],
  ['design.integrator', '“Integral action”'],
  ['design.strictlyProper', '“Strictly proper”'],
  ['time.end', '“End time”'],
  ['time.samples', '“Samples”'],
  ['`skipBadRows`', '“Skip rows with a bad cell”'],
];

/** A solver's sentence, in the words of the form. */
export function inFormWords(sentence: string): string {
  return CONTROLS.reduce((text, [key, control]) => text.replaceAll(key, control), sentence).replaceAll('`', '');
}
