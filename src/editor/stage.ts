import type { CommandServices } from '../commands/context';
import { plainText, type Reply } from '../commands/reply';
import type { Change } from '../permissions/changes/changes';
import { Draft } from '../permissions/changes/draft';
import { nodeKey } from '../permissions/nodes/nodes';
import { type Footprint, footprintOf } from './footprint';
import { Refusal } from './input';
import type { Rehearsals } from './rehearsals';
import type { Step } from './step';

const MAX_STEPS = 200;

export function requireOk({ ok, lines }: Reply): void {
  if (!ok) throw new Refusal(409, lines.map(plainText).join('\n'));
}

/** A list of edits that are not applied yet, and what they would have written over when they were made. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly basis: Footprint;
}

const EMPTY: Plan = { steps: [], basis: new Map() };
const linesOf = (steps: readonly Step[]): string[] => steps.map(({ line }) => line);

/** One page's staged edits. The methods that give a Plan only read, so a transaction can run them again. */
export class Stage {
  revision = 0;
  private plan = EMPTY;

  constructor(
    private readonly services: CommandServices,
    readonly rehearsals: Rehearsals,
  ) {}

  get steps(): readonly Step[] {
    return this.plan.steps;
  }

  get lines(): string[] {
    return linesOf(this.plan.steps);
  }

  adopt(plan: Plan = EMPTY): void {
    this.plan = plan;
    this.revision++;
  }

  /** Gives a way to look with the staged edits in the model, or without them if they no longer apply. */
  viewer(): <T>(look: (draft: Draft) => T) => T {
    const { changes } = this.rehearsals.of(this.lines);
    return (look) =>
      Draft.rehearse(this.services.resolver.model, (draft) => {
        for (const change of changes) draft.apply(change);
        return look(draft);
      }).result;
  }

  with(step: Step): Plan {
    const { steps } = this.plan;
    const barrier = steps.findLastIndex(({ isBarrier }) => isBarrier);
    const others = steps.filter(
      ({ slot }, index) => index < barrier || slot === undefined || slot !== step.slot,
    );
    if (others.length >= MAX_STEPS) throw new Refusal(409, `Apply these ${MAX_STEPS} edits first.`);
    this.requireCurrent(step);
    const { reply, changes } = this.rehearsals.of(linesOf([...others, step]));
    // Deleting a track that is only staged fails by itself, and is done by dropping the step that made it.
    if (
      !reply.ok &&
      step.isRemoval &&
      others.length < steps.length &&
      this.rehearsals.of([...this.lines, step.line]).reply.ok
    )
      return this.planFor(others);
    requireOk(reply);
    // Putting a value back as it is stored leaves nothing to stage.
    const addsNothing = changes.length === this.rehearsals.of(linesOf(others)).changes.length;
    return this.planFor(addsNothing ? others : [...others, step]);
  }

  /** A line can be staged twice, as a promotion can. With no `index`, all go. */
  without(line: string, index?: number): Plan {
    return this.planFor(this.plan.steps.filter((step, at) => step.line !== line || at !== (index ?? at)));
  }

  /** What has been changed elsewhere since it was staged, and would be written over. */
  conflicts(changes: readonly Change[]): string[] {
    const { cells, held } = footprintOf(this.services.resolver.model, changes);
    return [...cells].flatMap((cell) => {
      const [then, now] = [this.plan.basis.get(cell), held.get(cell)];
      if (then?.value === now?.value) return [];
      return `${(now ?? then)?.label} was changed elsewhere after you staged your edit. Remove the edit, and look again.`;
    });
  }

  /** The page may have been showing an old value when the edit was made. */
  private requireCurrent({ line, saw }: Step): void {
    if (!saw) return;
    const { inverses } = this.rehearsals.of([...this.lines, line]);
    const ownInverses = inverses.slice(this.rehearsals.of(this.lines).changes.length);
    const old = ownInverses.find((change) => change.op === 'rule' && nodeKey(change.node) === saw.key);
    if (old?.op === 'rule' && (old.value ?? '') !== saw.value)
      throw new Refusal(409, `${old.node} has just been changed elsewhere. Look again.`);
  }

  private planFor(steps: readonly Step[]): Plan {
    const { model } = this.services.resolver;
    const { reply, changes } = this.rehearsals.of(linesOf(steps));
    if (!reply.ok) return { steps, basis: this.plan.basis };
    const before = this.rehearsals.of(this.lines);
    const next = footprintOf(model, changes);
    // What the earlier edits touch keeps its old basis, or staging one more would hide a conflict.
    const earlier = before.reply.ok ? footprintOf(model, before.changes).cells : next.cells;
    const basis = [...next.cells].flatMap((cell) => {
      const entry = (earlier.has(cell) ? this.plan.basis : next.held).get(cell);
      return entry ? [[cell, entry] as const] : [];
    });
    return { steps, basis: new Map(basis) };
  }
}
