import type { Matches } from '../protocol/client-output';

export interface CompletionRequest {
  /** Always 0 before 1.13. */
  readonly id: number;
  readonly text: string;
  /** The command without its slash. Unset for chat. */
  readonly line: string | undefined;
}

const MAX_PENDING = 32;
const PATIENCE_MS = 1_000;
/** Once the backend has skipped a request, its silence is no surprise. */
const SHORT_PATIENCE_MS = 150;

/** Whether it is a command's name that is being completed. */
export function isForName({ line }: CompletionRequest): boolean {
  return line !== undefined && !line.includes(' ');
}

function fits({ text }: CompletionRequest, { matches }: Matches): boolean {
  const typed = text.slice(text.lastIndexOf(' ') + 1).toLowerCase();
  const isName = text.startsWith('/') && !text.includes(' ');
  return matches.every(
    (match) => match.text.toLowerCase().startsWith(typed) && (isName || !match.text.startsWith('/')),
  );
}

/** The completions that the backend was asked for. It answers in order, but Cuberite skips those with no match. */
export class PendingCompletions {
  private pending: { readonly request: CompletionRequest; readonly timer?: NodeJS.Timeout }[] = [];
  private patienceMs = PATIENCE_MS;

  /** `overdue` hears of each request for a command's name that gets no answer in time. */
  constructor(private readonly overdue: (request: CompletionRequest) => void) {}

  add(request: CompletionRequest): void {
    const timer = isForName(request) ? setTimeout(() => this.overdue(request), this.patienceMs) : undefined;
    this.pending.push({ request, timer: timer?.unref() });
    if (this.pending.length > MAX_PENDING) this.forget(1);
  }

  /** The requests that an answer may be for, the likeliest first. Without ids there can be several. */
  answeredBy(answer: Matches): CompletionRequest[] {
    const withId = this.pending.map(({ request }) => request).filter(({ id }) => id === answer.id);
    const fitting = withId.filter((request) => fits(request, answer));
    // A plugin can suggest what does not start with the typed word.
    const candidates = fitting.length > 0 ? fitting : withId;
    const index = this.pending.findIndex(({ request }) => request === candidates[0]);
    if (index > 0) this.patienceMs = SHORT_PATIENCE_MS;
    this.forget(index + 1);
    return candidates;
  }

  private forget(count: number): void {
    for (const { timer } of this.pending.splice(0, count)) clearTimeout(timer);
  }
}
