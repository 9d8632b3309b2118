// `expect.soft` notes a failure against whichever test is running, or against none in a hook.
import { SoftAssertService } from 'expect-webdriverio';
import { asError } from './failure.js';
import { currentStep } from './step.js';

/** Has a soft assertion of a check that has ended throw, as any other would. */
export function keepSoftFailuresApart(): void {
  const service = SoftAssertService.getInstance();
  const addFailure = service.addFailure.bind(service);
  service.addFailure = (error, matcherName) => {
    if (currentStep()?.scope.isOver) throw error;
    addFailure(error, matcherName);
  };
}

/** Those of the test or hook that has just run, as one error. They are then forgotten. */
export function takeSoftFailure(): Error | undefined {
  try {
    SoftAssertService.getInstance().assertNoFailures();
    return undefined;
  } catch (error) {
    return asError(error);
  }
}
