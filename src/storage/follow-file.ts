import { stampOf } from './flatfile/scan';

const POLL_INTERVAL_MS = 250;

/** Calls `onChange` once a file has changed and then stayed the same for a moment. Returns a way to stop. */
export function followFile(path: string, onChange: () => void): () => void {
  let seen = stampOf(path);
  let reported = seen;
  const timer = setInterval(() => {
    const previous = seen;
    seen = stampOf(path);
    if (seen !== previous || seen === reported) return;
    reported = seen;
    onChange();
  }, POLL_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
