import { android, fixture, probes } from 'droidproof';

// These use what droidproof.config.ts adds under `java`.
describe('Your own Java', () => {
  it('EX-3 a probe reads a MemoryFile on the device', async () => {
    const file = await android.MemoryFile.new('example', 9);
    await file.writeBytes(Buffer.from('123456789'), 0, 0, 9);
    expect(await probes.Checksum.of(file)).toBe(0xcbf43926n);
  });

  it('EX-4 a Button tells its listener of a tap', async () => {
    const button = await android.class('android.widget.Button').new(await fixture.activity());
    const clicks = await android.listener('android.view.View.OnClickListener');
    await button.setOnClickListener(clicks);
    await button.setContentDescription('my-button');
    await (await fixture.stage()).show(button, 400, 200);

    await $('~my-button').click();
    expect((await clicks.next('onClick')).args).toEqual([button]);
  });
});
