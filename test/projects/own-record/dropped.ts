import { attach } from 'droidproof';

it('D-1 drops a rejection', async () => {
  await attach('a note', 'text');
  void Promise.reject(new Error('dropped'));
});
