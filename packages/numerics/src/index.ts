/**
 * The numerical kernels that other packages share. Matrices are `Float64Array`s stored row by row.
 *
 * @packageDocumentation
 */
export { createExponential } from './exponential.js';
export { Flow } from './flow.js';
export { createMinimaxProgram } from './minimax-program.js';
export type { MinimaxProgram } from './minimax-program.js';
export { multiplySquare, multiplyVector } from './multiply.js';
export { createRandom } from './random.js';
export { solveInPlace } from './solve.js';
export { linearSpace, logSpace } from './spacing.js';
export { foldRow, solveUpper, solveUpperTransposed } from './triangular.js';
export { createTriangularizer } from './triangularize.js';
export { dot, norm } from './vector.js';
export { workspace } from './workspace.js';
