import { setImmediate as nextTurn } from 'node:timers/promises';
import { Draft } from '../permissions/changes/draft';
import type { Resolver } from '../permissions/resolving/resolver';
import type { Change } from '../permissions/changes/changes';
import { runAtOnce, type Steps } from '../permissions/steps';

const SLICE_MS = 4;
/** After so many fresh starts, the edit runs in one piece, so that it ends on a busy server too. */
const MAX_STARTS = 4;

interface Saved<T> {
  readonly result: T;
  readonly changes: readonly Change[];
  readonly notices: readonly string[];
}

interface Services {
  readonly resolver: Resolver;
  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>>;
}

const lastInLine = new WeakMap<Services, Promise<unknown>>();

/**
 * An edit that takes long to work out or to check. In each pause its changes are
 * taken back, so nothing else ever sees them. If anything else changes meanwhile, it starts again.
 * Across a pause it knows what it made by id or name alone.
 */
export class SlicedEdit<T> {
  private paused?: { readonly draft: Draft; readonly steps: Steps<T>; readonly revision: number };
  private starts = 0;

  constructor(
    private readonly services: Services,
    private readonly edit: (draft: Draft) => Steps<T>,
  ) {}

  async run(): Promise<Saved<T>> {
    const { services } = this;
    const saved = await this.trySlice();
    if (saved) return saved;
    // Two at once would keep making each other start again.
    const rest = (lastInLine.get(services) ?? Promise.resolve()).then(async () => {
      for (;;) {
        await nextTurn();
        const done = await this.trySlice();
        if (done) return done;
      }
    });
    lastInLine.set(
      services,
      rest.catch(() => undefined),
    );
    return rest;
  }

  private async trySlice(): Promise<Saved<T> | undefined> {
    const { result, ...saved } = await this.services.transact((draft) => this.slice(draft));
    return result.done ? { ...saved, result: result.value } : undefined;
  }

  /** Changes `target` only when the edit is done. */
  private slice(target: Draft): IteratorResult<undefined, T> {
    const { resolver } = this.services;
    const { model } = target;
    const paused = this.paused?.revision === resolver.revision ? this.paused : undefined;
    this.paused = undefined;
    // A store that loads players on demand has to see all that an edit asks for in one run.
    if (model.subjects.onLookup || (!paused && ++this.starts > MAX_STARTS))
      return { done: true, value: runAtOnce(this.edit(target)) };

    const start = performance.now();
    const draft = paused?.draft ?? new Draft(model);
    draft.makeAgain();
    // Making a large edit again must not take up all the time.
    const end = performance.now() + Math.max(SLICE_MS, (performance.now() - start) / 2);
    let steps: Steps<T>;
    let step: IteratorResult<undefined, T> | undefined;
    try {
      steps = paused?.steps ?? this.edit(draft);
      do step = steps.next();
      while (!step.done && performance.now() < end);
    } finally {
      if (step?.done) target.adopt(draft);
      else draft.takeBack();
    }
    if (!step.done) this.paused = { draft, steps, revision: resolver.revision };
    return step;
  }
}
