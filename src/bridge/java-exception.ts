import { plainFrames } from '../support/java-frames.js';

export interface ThrownDescription {
  classes: string[];
  message: string | null;
  errno?: number;
  stack: string[];
  /** The file and line in a user's probe that it passed through. */
  place?: string;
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

  constructor(thrown: ThrownDescription) {
    const { classes, message, errno, stack, cause } = thrown;
    super(inWords(thrown), cause && { cause: new JavaException(cause) });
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

/** A probe's failure often comes wrapped, as from a static initialiser, and then the cause has the line to look at. */
function inWords({ classes, message, place, cause }: ThrownDescription): string {
  const own = `${classes[0]}${message === null ? '' : `: ${message}`}${place ? ` (at ${place})` : ''}`;
  return cause && hasPlace(cause) ? `${own}, caused by ${inWords(cause)}` : own;
}

function hasPlace({ place, cause }: ThrownDescription): boolean {
  return place !== undefined || (cause !== undefined && hasPlace(cause));
}

/** The bridge would not make the call: the class is not listed, the arguments fit nothing, or the handle has ended. */
export class BridgeRefusal extends Error {
  override readonly name = 'BridgeRefusal';
}

/** The fixture's process crashed. It is started again for the next check. */
export class FixtureCrash extends Error {
  override readonly name = 'FixtureCrash';

  /** `how` is a signal's name, or the uncaught exception. `place` is the file and line in a user's probe. */
  constructor(
    readonly how: string,
    place?: string,
  ) {
    super(`The fixture's process was killed by ${how}${place ? ` (at ${place})` : ''}.`);
  }
}
