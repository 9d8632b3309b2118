export const ExitCode = { passed: 0, failed: 1, badInput: 2, infrastructure: 3, interrupted: 130 } as const;
export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

/** The user's arguments or files are wrong. The message gives the cause and a remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A tool, server or device failed, so nothing was learned about the behaviour under test. */
export class InfrastructureError extends Error {
  override readonly name = 'InfrastructureError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
