import { causeOf, errorCode } from '../storage/problems';

/** The command was called wrongly, or cannot work as things are set up. */
export class UsageError extends Error {}

export function listenFailure(address: string, error: unknown, option = '--port'): UsageError {
  const cause =
    errorCode(error) === 'EADDRINUSE'
      ? `another program uses that port. Pick another with ${option}`
      : causeOf(error);
  return new UsageError(`Cannot listen on ${address}: ${cause}.`);
}
