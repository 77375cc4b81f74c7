/** A command-line option that sets one key of a problem. */
export interface Flag {
  /** As commander takes it, such as `--poles <number>`. */
  readonly usage: string;
  readonly description: string;
  /**
   * The key that it sets. `source` stands for whichever of `data`, `frequencyResponse`, `system` and `plant` the
   * problem has, and `specs` for the spec of that kind.
   */
  readonly key: string;
  /** How its text is read: as a number or true or false where it is one, by default. */
  readonly kind?: 'text' | 'system' | 'file' | 'range' | 'list' | 'validation';
}

/** Flags by the heading under which `--help` lists them. */
export type FlagGroups = Readonly<Record<string, readonly Flag[]>>;

const flag = (usage: string, key: string, description: string, kind?: Flag['kind']): Flag => ({
  usage,
  key,
  description,
  kind,
});

const MODEL = [
  flag('--poles <number>', 'model.poles', 'the number of poles, or auto (the default with no problem file)'),
  flag('--zeros <number>', 'model.zeros', 'the number of zeros; one fewer than poles by default'),
  flag('--delay [time]', 'model.delay', 'estimate a dead time, or fix it'),
  flag('--steady-state <gain>', 'model.steadyState', 'a number, match, final or free'),
  flag('--integrator', 'model.integrator', 'put one pole at s = 0'),
  flag('--stable <boolean>', 'model.stable', 'false allows an unstable model and source'),
  flag('--initial-state <state>', 'model.initialState', 'rest, or free for a record that does not start at rest'),
];

const FITTING = [
  flag('--criterion <name>', 'criterion', 'least-squares, minimax, least-absolute, …'),
  flag('--from <time>', 'window.from', 'the first time or frequency at which errors count'),
  flag('--to <time>', 'window.to', 'the last one'),
  flag('--validation <file or fraction>', 'validation', 'a second record, or the share to hold out', 'validation'),
  flag('--end <time>', 'time.end', 'for a system: the end of its response'),
  flag('--samples <number>', 'time.samples', 'for a system: the number of samples'),
  flag('--signal <name>', 'signal', 'for a system: step, impulse or ramp'),
];

const CHANNELS = [
  flag('--input <column>', 'source.input', 'the input: a column by name or number, or a channel of a model', 'text'),
  flag('--output <column>', 'source.output', 'the output, likewise (to write a file, use --save)', 'text'),
  flag('--variable <name>', 'source.variable', 'the structure in a .mat file that holds the model', 'text'),
  flag('--dt <time>', 'source.dt', 'the sample time of a system in z'),
];

const RECORD = [
  flag('--data <file>', 'data.file', "a record, in place of the problem file's", 'file'),
  flag('--time <column>', 'source.time', 'the column of times', 'text'),
  flag('--sample-time <time>', 'source.sampleTime', 'the time between rows, where there is no such column'),
  flag('--weight <column>', 'source.weight', 'the column of weights', 'text'),
];

const RESPONSE = [
  flag(
    '--frequency <column>',
    'source.frequency',
    'the column of frequencies; marks the file as a frequency response',
    'text',
  ),
  flag('--unit <unit>', 'source.unit', 'rad/s or Hz'),
  flag('--gain <column>', 'source.gain', 'the gain as a ratio', 'text'),
  flag('--gain-db <column>', 'source.gainDb', 'the gain in decibels', 'text'),
  flag('--phase <column>', 'source.phase', 'the phase', 'text'),
  flag('--phase-unit <unit>', 'source.phaseUnit', 'deg or rad'),
  flag('--real <column>', 'source.real', 'the real part', 'text'),
  flag('--imaginary <column>', 'source.imaginary', 'the imaginary part', 'text'),
];

const TABLE = [
  flag('--sheet <name>', 'source.sheet', 'the sheet of a workbook, by name or number', 'text'),
  flag('--header <line>', 'source.header', 'the line that names the columns, or false'),
  flag('--lines <from-to>', 'source.lines', 'the lines to read, such as 10-500 or 10-', 'range'),
  flag('--separator <name>', 'source.separator', 'comma, semicolon, tab, space or bar'),
  flag('--decimal <mark>', 'source.decimal', 'point or comma'),
  flag('--encoding <name>', 'source.encoding', 'such as windows-1251', 'text'),
  flag('--time-format <order>', 'source.timeFormat', 'day-first, month-first, hours-minutes or minutes-seconds'),
  flag('--skip-bad-rows', 'source.skipBadRows', 'leave out rows with an empty or bad cell, and list them'),
];

const PLANT = flag('--plant <system>', 'plant', 'an expression, a .mat file, a system file or a saved fit', 'system');
const GAMMA = flag('--gamma <bound>', 'gamma', 'the bound on the gain of the sensitivity or the interpolant');

const DESIGN = [
  flag('--max-order <number>', 'design.maxOrder', "the controller's highest order; by default the lowest that works"),
  flag('--integrator', 'design.integrator', 'give the controller integral action'),
  flag('--strictly-proper', 'design.strictlyProper', 'make the controller roll off'),
  GAMMA,
];

const SPECS = [
  flag('--max-sensitivity-db <dB>', 'specs.maxDb', 'the largest |S| at any frequency'),
  flag('--overshoot <percent>', 'specs.overshootPercent', 'the largest overshoot'),
  flag('--settling-time <time>', 'specs.settlingTime', 'the longest settling time'),
  flag('--max-input <size>', 'specs.maxInput', 'the largest input after a unit step in the reference'),
  flag('--gain-margin <dB>', 'specs.gainMarginDb', 'the least gain margin'),
  flag('--phase-margin <degrees>', 'specs.phaseMarginDegrees', 'the least phase margin'),
];

const OPTIMIZER = flag('--optimizer <name>', 'optimizer', 'one that "loworder plugins" lists');
const SEARCH = [
  flag('--start <system>', 'start', 'make one run from here: an expression or a saved result', 'system'),
  flag('--seed <number>', 'seed', 'the seed of the search'),
];

const SOURCES = { Columns: [...RECORD, ...CHANNELS], 'Frequency responses': RESPONSE, 'Unclear files': TABLE };

/** The flags of each built-in solver. `--set` reaches every other key, and those of any other solver. */
export const FLAGS: Readonly<Partial<Record<string, FlagGroups>>> = {
  fit: { Model: MODEL, Fitting: [...FITTING, OPTIMIZER, ...SEARCH], ...SOURCES },
  shape: { Plant: [PLANT, ...CHANNELS], Design: [...DESIGN, OPTIMIZER, ...SEARCH], Specs: SPECS },
  analyze: {
    Loop: [
      PLANT,
      flag('--controller <system>', 'controller', 'an expression, a system file or a saved design', 'system'),
      ...CHANNELS,
    ],
    Specs: SPECS,
  },
  interpolate: { Interpolation: [GAMMA] },
  compare: {
    Optimizers: [
      flag('--optimizers <names>', 'optimizers', 'those to run, with commas between; by default all that suit', 'list'),
      ...SEARCH,
    ],
    Model: MODEL,
    Fitting: FITTING,
    ...SOURCES,
  },
};

export function flagName({ usage }: Flag): string {
  return usage.split(' ', 1)[0];
}
