import { isAbsolute } from 'node:path';

/**
 * On Linux a JVM reads file names in its locale's encoding, which is ASCII where none is set or installed, as in most
 * containers. Node writes them in UTF-8. This covers a JDK's tools, and any program that is given a JDK to start.
 */
export function javaLocale(program: string, env: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const isJdkTool = isAbsolute(program) && /\/bin\/(javac?|jar|keytool)$/.test(program);
  return process.platform === 'linux' && (isJdkTool || env.JAVA_HOME) ? { LC_ALL: 'C.UTF-8' } : {};
}
