import { attach } from 'droidproof';

it('K-1 loses its worker', () => attach('a note', 'text').then(() => process.kill(process.pid, 'SIGKILL')));
