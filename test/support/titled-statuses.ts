import assert from 'node:assert/strict';

export const HOOKS_AND_LEFTOVERS = ['hooks', 'leftovers'].flatMap((name) => ['--spec', `test/specs/${name}.spec.ts`]);

/** For specs in which a title starts with the status that its check must end with. */
export function assertTitledStatuses(checks) {
  assert.deepEqual(
    checks.map(({ id, status, reason, title }) => `${id} ${status}${title.startsWith(status) ? '' : `: ${reason}`}`),
    checks.map(({ id, title }) => `${id} ${title.split(':')[0]}`),
  );
}
