import type { JavaException } from '../bridge/java-exception.js';
import { type Check, currentCheck } from './check.js';

/** The host device's words for a native method that it lacks, and its JVM's for one that HWUI has not registered. */
const MISSING_NATIVE = [/The host device does not implement ([\w.$]+)/, /'\S+ (android\.[\w.$]+)\(/];

/**
 * Follows a call that came to a class or a probe that the config added. droidproof's own specs make none, so a native
 * method that they miss still fails them.
 */
export function noteAddedCall(thrown?: JavaException): void {
  const check = openCheck();
  if (!check) return;
  check.needs.add('added-classes');
  // A device behind a Grid is of the kind `remote`, whatever it is.
  const isHost = check.device.info.evidence !== 'device';
  const method = isHost && thrown ? missingNative(thrown) : undefined;
  if (method) check.stop('skipped', `Needs the native code of ${method}: the host device does not have it.`);
}

/** A call that was not awaited may end after its check. */
function openCheck(): Check | undefined {
  try {
    return currentCheck();
  } catch {
    return undefined;
  }
}

/** After a class has failed to initialise, each later use of it gets only the words of the first error. */
function missingNative(thrown: JavaException): string | undefined {
  const message = thrown.javaMessage ?? '';
  const isUnlinked =
    thrown.isA('java.lang.UnsatisfiedLinkError') ||
    (thrown.isA('java.lang.ExceptionInInitializerError') && message.includes('java.lang.UnsatisfiedLinkError'));
  const method = isUnlinked ? MISSING_NATIVE.map((pattern) => pattern.exec(message)?.[1]).find(Boolean) : undefined;
  return method?.replace(/\$\$robo\$\$|\$nativeBinding/g, '') ?? (thrown.cause && missingNative(thrown.cause));
}
