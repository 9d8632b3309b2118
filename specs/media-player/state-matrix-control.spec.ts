import { checkMatrixRows } from '../support/state-matrix.js';

describe('MediaPlayer state matrix', () => checkMatrixRows('MP-01', 'MP-12'));
