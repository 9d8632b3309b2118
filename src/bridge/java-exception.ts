import { plainFrames } from '../support/java-frames.js';

export interface ThrownDescription {
  classes: string[];
  message: string | null;
  errno?: number;
  stack: string[];
  cause?: ThrownDescription;
}

/** What a Java call threw. */
export class JavaException extends Error {
  override readonly name = 'JavaException';
  /** Its class, then each superclass. */
  readonly classes: string[];
  readonly javaMessage: string | null;
  /** Of an ErrnoException. */
  readonly errno?: number;
  readonly javaStack: string[];
  declare readonly cause?: JavaException;

  constructor({ classes, message, errno, stack, cause }: ThrownDescription) {
    super(`${classes[0]}${message === null ? '' : `: ${message}`}`, cause && { cause: new JavaException(cause) });
    this.classes = classes;
    this.javaMessage = message;
    this.errno = errno;
    this.javaStack = plainFrames(stack);
  }

  /** The class's name without its package. */
  get simpleName(): string {
    return this.classes[0]?.replace(/.*\./, '') ?? '';
  }

  /** As a `catch` of that class would decide, or only that very class. The name may leave out the package. */
  isA(className: string, { exactly = false } = {}): boolean {
    const candidates = exactly ? this.classes.slice(0, 1) : this.classes;
    return candidates.some((name) => name === className || name.endsWith(`.${className}`));
  }
}

/** The bridge would not make the call: the class is not listed, the arguments fit nothing, or the handle has ended. */
export class BridgeRefusal extends Error {
  override readonly name = 'BridgeRefusal';
}

/** The fixture's process crashed. It is started again for the next check. */
export class FixtureCrash extends Error {
  override readonly name = 'FixtureCrash';

  /** `how` is a signal's name, or the uncaught exception. */
  constructor(readonly how: string) {
    super(`The fixture's process was killed by ${how}.`);
  }
}
