import { byApi, type FileDescriptor, observe, outcomeOf } from 'droidproof';
import { newPlayer } from './players.js';

/** Records how a player takes a descriptor whose size the media server sees as 0. The length is given, to no avail. */
export async function observeRefusal(descriptor: FileDescriptor, length: number): Promise<void> {
  const { player } = await newPlayer();
  observe(
    'setDataSource',
    await outcomeOf(player.setDataSource(descriptor, 0, length)),
    byApi({ 24: 'threw IOException', 31: 'returned' }),
  );
  observe('prepare', await outcomeOf(player.prepare()), 'threw IllegalStateException');
}
