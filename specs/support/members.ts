import { JavaException, needs, probes } from 'droidproof';

/**
 * Whether an app's reflection finds a method that the class declares, or its constructor under the name `new`. From
 * API 28 a member that is hidden looks just like one that is absent. So does a misspelt one: pair every "no" with a
 * "yes" for a similar member.
 */
export async function reaches(className: string, name: string, ...parameters: string[]): Promise<boolean> {
  await needs('member-look-up');
  try {
    if (name === 'new') await probes.Members.constructorOf(className, parameters);
    else await probes.Members.method(className, name, parameters);
    return true;
  } catch (error) {
    if (error instanceof JavaException && error.simpleName === 'NoSuchMethodException') return false;
    throw error;
  }
}
