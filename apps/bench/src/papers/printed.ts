import type { Choice } from '@loworder/core';
import type { AircraftProblem } from './aircraft.js';

/** A problem, with the optimum as printed. */
export interface PrintedOptimum extends AircraftProblem {
  readonly cost: number;
}

const squares = { criterion: 'least-squares', end: 8, samples: 21 } as const;
/** The text gives 21 samples over 8 s, but the printed optima are those of this grid. */
const shortSquares = { ...squares, end: 4, samples: 11 };
const minimax = { criterion: 'minimax', steadyState: 0.11706, end: 8, samples: 101 } as const;

export const OPTIMA = {
  squares2: { ...squares, parameters: 2, steadyState: 0.1111, cost: 7.50758e-4 },
  squares2Final: { ...squares, parameters: 2, steadyState: 0.11706, cost: 4.75016e-5 },
  squares3: { ...shortSquares, parameters: 3, steadyState: 0.1111, cost: 1.582215e-4 },
  squares3Final: { ...shortSquares, parameters: 3, steadyState: 0.11706, cost: 2.261484e-5 },
  squares5: { ...squares, parameters: 5, steadyState: 0.11706, cost: 1.027406e-6 },
  minimax2: { ...minimax, parameters: 2, cost: 3.76347e-3 },
  minimax3: { ...minimax, parameters: 3, cost: 2.48724e-3 },
  minimax5: { ...minimax, parameters: 5, cost: 1.02062e-3 },
} satisfies Record<string, PrintedOptimum>;

/** Where the five-parameter least-squares runs ended, with the misprinted x1 mended. It is not an optimum. */
export const FACTORED_TRAP = [1.265, 2.85536, 2.301252, 0.662057, -0.076045];

/** A column of a printed table. */
export interface Method {
  readonly heading: string;
  readonly optimizer: Choice;
}

/** A printed table of evaluation counts. */
export interface PrintedTable {
  readonly title: string;
  readonly problem: PrintedOptimum;
  /** The cost that the printed counts are for. */
  readonly goal: number;
  /** Where the printed "optimum" lies, if it is not the true one. */
  readonly trap?: readonly number[];
  readonly methods: readonly Method[];
  /** For each start, each method's count; or in words, how it fell short. */
  readonly rows: readonly (readonly [start: readonly number[], counts: readonly (number | string)[]])[];
}

const FLETCHER = { heading: 'Fletcher', optimizer: 'fletcher' };
const FLETCHER_POWELL = { heading: 'Fletcher–Powell', optimizer: 'fletcher-powell' };
const GRAZOR = { heading: 'Grazor', optimizer: 'grazor' };
const HOMOGENEOUS = { heading: 'Jacobson–Oksman', optimizer: 'jacobson-oksman' };
const [QUADRATIC, QUADRATIC_HALF] = [1, 0.5].map((rho) => ({
  heading: `J–O quadratic, ρ = ${rho}`,
  optimizer: { name: 'jacobson-oksman', prediction: 'quadratic', rho },
}));

export const TABLES: readonly PrintedTable[] = [
  {
    title: 'Allerton and least-squares papers, Table 1: two parameters',
    problem: OPTIMA.squares2,
    goal: 7.50759e-4,
    methods: [HOMOGENEOUS, FLETCHER, FLETCHER_POWELL],
    rows: [
      [
        [3, 2],
        [21, 21, 29],
      ],
      [
        [0.5, 0.5],
        [19, 22, 49],
      ],
      [
        [1, 1],
        [14, 19, 32],
      ],
    ],
  },
  {
    title: 'Allerton and least-squares papers, Table 2: three parameters',
    problem: OPTIMA.squares3,
    goal: 1.582225e-4,
    methods: [HOMOGENEOUS, FLETCHER, FLETCHER_POWELL],
    rows: [
      [
        [1, 1, 1],
        [39, 27, 60],
      ],
      [
        [0.5, 2, 4],
        [39, 76, 274],
      ],
      [
        [1, 0.5, 0.1],
        [29, 35, 58],
      ],
    ],
  },
  {
    title: 'Least-squares paper, Table 3: five parameters',
    problem: OPTIMA.squares5,
    // The printed optimum, plus one unit in its last digit.
    goal: 1.027407e-6,
    trap: FACTORED_TRAP,
    methods: [FLETCHER, FLETCHER_POWELL, HOMOGENEOUS],
    rows: [
      [
        [1.25, 2.8, 2.3, 0.7, -0.1],
        [535, 225, '1.0280e-6 at 88'],
      ],
      [
        [5, 4.5, 3.5, 4, 2],
        [140, '1.5288e-6 at 780', 'failed'],
      ],
      [
        [3.2, 0.8, 5.3, -2.6, 2.1],
        [465, '8.4493e-6 at 745', 'failed'],
      ],
      [
        [1, 1.5, 3, 4, 5],
        [298, 'blank', 'failed'],
      ],
      [
        [2.5, 1.5, 3.5, 0.1, 1],
        [132, '1.0288e-6 at 800', 'failed'],
      ],
    ],
  },
  {
    title: 'Minimax paper, Table 1: two parameters',
    problem: OPTIMA.minimax2,
    goal: 3.76619e-3,
    methods: [GRAZOR, FLETCHER, FLETCHER_POWELL, QUADRATIC, HOMOGENEOUS],
    rows: [
      [
        [3, 2],
        [107, 42, 59, 36, 36],
      ],
      [
        [1, 1],
        [130, 78, 334, 91, 127],
      ],
      [
        [1, 4],
        [165, 96, 718, 834, 'overflow'],
      ],
      [
        [4, 1],
        [129, 64, 'false optimum', 41, 45],
      ],
    ],
  },
  {
    title: 'Minimax paper, Table 2: three parameters',
    problem: OPTIMA.minimax3,
    goal: 2.48794e-3,
    methods: [GRAZOR, FLETCHER, FLETCHER_POWELL, QUADRATIC, QUADRATIC_HALF, HOMOGENEOUS],
    rows: [
      [
        [2.5, 2, -2],
        [149, 339, 500, 279, 'overflow', 339],
      ],
      [
        [1, 1, -1],
        [368, 362, 'out of time', 104, 276, 137],
      ],
      [
        [4, 3, 0.01],
        [165, 242, 184, 142, 97, 260],
      ],
      [
        [3.5, 1.5, -1],
        [358, 280, 342, 217, 151, 'overflow'],
      ],
      [
        [5, 1, -1],
        [325, 193, 'out of time', 'overflow', 205, 'overflow'],
      ],
      [
        [5, 1, 3],
        [406, 245, 'out of time', 159, 119, 'overflow'],
      ],
    ],
  },
  {
    title: 'Minimax paper, Table 3: five parameters',
    problem: OPTIMA.minimax5,
    // The largest cost that is printed as 1.0207e-3.
    goal: 1.02075e-3,
    methods: [GRAZOR, FLETCHER, QUADRATIC, QUADRATIC_HALF],
    rows: [
      [
        [3, 3, 1.5, 0.5, -0.1],
        ['1.2139e-3 at 437', 530, 886, 778],
      ],
      [
        [1.5, 3, 2.5, 1, 0.1],
        ['1.2473e-3 at 782', 768, 931, '4.5086e-2 at 325'],
      ],
      [
        [4, 3, 0.1, 0.5, -0.03],
        [489, 177, '1.5061e-3 at 114', 108],
      ],
      [
        [3, 5, 0.2, 0.3, -0.1],
        ['1.1720e-3 at 634', 862, 248, 350],
      ],
      [
        [5, 4, 0.5, 1, -0.5],
        ['1.0337e-3 at 817', 484, '1.9660e-2 at 17', 582],
      ],
      [FACTORED_TRAP, ['1.2472e-3 at 537', 799, '1.8954e-3 at 263', '1.0283e-3 at 1208']],
    ],
  },
];

/** The time of a ripple, 1000 times its height, and its multiplier if it has one. */
export type Ripple = readonly [time: number, height: number, multiplier?: number];

/** The minimax paper's tables of multipliers at its three optima. */
export const MULTIPLIERS: readonly { readonly problem: PrintedOptimum; readonly ripples: readonly Ripple[] }[] = [
  {
    problem: OPTIMA.minimax2,
    ripples: [
      [0.24, 3.76347, 0.75047],
      [0.88, 3.76347, 0.16519],
      [2.16, 3.76347, 0.084342],
      [4.4, 2.55235],
    ],
  },
  {
    problem: OPTIMA.minimax3,
    ripples: [
      [0.24, 2.48724, 0.042744],
      [0.96, 2.48724, 0.04968],
      [2, 0.2007],
      [4, 2.48724, 0.90758],
    ],
  },
  {
    problem: OPTIMA.minimax5,
    ripples: [
      [0.08, 1.020616, 0.51806],
      [0.24, 1.020616, 0.32227],
      [0.72, 1.020616, 0.084333],
      [1.84, 1.020616, 0.03651],
      [3.76, 1.020616, 0.027915],
      [8, 1.01687, 0.01091],
    ],
  },
];

/** Its table for the five-ripple point where grazor search stopped. */
export const FIVE_RIPPLES: readonly Ripple[] = [
  [0.08, 1.213988, 0.39281],
  [0.32, 1.213988, 0.23428],
  [0.32, 1.212651, 0.072598],
  [0.96, 1.213986, 0.10217],
  [5.12, 1.213988, 0.19815],
];
