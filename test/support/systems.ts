const onWindows = process.platform === 'win32';

/** Options for a test that needs something that Windows does not have. */
export const withHostDevice = { skip: onWindows && 'The host device does not run on Windows' };
export const withSignals = { skip: onWindows && 'Windows cannot send a process a signal that it could handle' };
export const withShell = { skip: onWindows && 'Windows has no POSIX shell' };
export const withSocketFiles = { skip: onWindows && 'Node has no socket files on Windows' };
