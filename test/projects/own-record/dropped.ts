import { attach } from 'droidproof';

it('D-2 has a soft failure', async () => {
  await attach('a note', 'text');
  expect.soft(1).toBe(2);
});

it('D-1 drops a rejection', async () => {
  await attach('a note', 'text');
  void Promise.reject(new Error('dropped'));
});
