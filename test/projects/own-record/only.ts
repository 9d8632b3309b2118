import { attach } from 'droidproof';

it.only('F-1 is focused', () => attach('a note', 'text'));
it('F-2 is not', () => attach('a note', 'text'));
