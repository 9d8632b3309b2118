import { device } from 'droidproof';

// It fails until its picture is approved.
describe('baselines', () => {
  it('B-1 the screen is as approved', async () => {
    await expect({ source: 'the screen', take: () => device.screen() }).toMatchBaseline('screen');
  });
});
