import { checkMatrixRows } from '../support/state-matrix.js';

describe('MediaPlayer state matrix', () => checkMatrixRows('MP-13', 'MP-25'));
