import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { plainText, type Reply } from '../commands/reply';
import type { Change } from '../permissions/changes';
import { Draft } from '../permissions/draft';
import { nodeKey } from '../permissions/nodes';
import type { Step } from './edits';
import { type Footprint, footprintOf } from './footprint';
import { Refusal } from './input';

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
    private readonly commands: Commands,
    private readonly sender: Sender,
  ) {}

  get lines(): string[] {
    return linesOf(this.plan.steps);
  }

  adopt(plan: Plan = EMPTY): void {
    this.plan = plan;
    this.revision++;
  }

  rehearse(lines: readonly string[]): { reply: Reply; changes: readonly Change[] } {
    const { reply, seen = [] } = this.commands.preview(this.sender, lines, (draft) => draft.changes);
    return { reply, changes: seen };
  }

  /** Runs `look` with the staged edits in the model, or without them if they no longer apply. */
  showing<T>(look: (draft: Draft) => T): T {
    const { changes } = this.rehearse(this.lines);
    return Draft.rehearse(this.commands.host.resolver.model, (draft) => {
      for (const change of changes) draft.apply(change);
      return look(draft);
    }).result;
  }

  with(step: Step): Plan {
    const { steps } = this.plan;
    const others = steps.filter(({ slot }) => slot === undefined || slot !== step.slot);
    if (others.length >= MAX_STEPS) throw new Refusal(409, `Apply these ${MAX_STEPS} edits first.`);
    this.requireCurrent(step);
    const { reply, changes } = this.rehearse(linesOf([...others, step]));
    requireOk(reply);
    // Putting a value back as it is stored leaves nothing to stage.
    const addsNothing = changes.length === this.rehearse(linesOf(others)).changes.length;
    return this.planFor(addsNothing ? others : [...others, step]);
  }

  without(line: string): Plan {
    return this.planFor(this.plan.steps.filter((step) => step.line !== line));
  }

  /** What has been changed elsewhere since it was staged, and would be written over. */
  conflicts(changes: readonly Change[]): string[] {
    const { cells, held } = footprintOf(this.commands.host.resolver.model, changes);
    return [...cells].flatMap((cell) => {
      const [then, now] = [this.plan.basis.get(cell), held.get(cell)];
      if (then?.value === now?.value) return [];
      return `${(now ?? then)?.label} was changed elsewhere after you staged your edit. Remove the edit, and look again.`;
    });
  }

  /** The page may have been showing an old value when the edit was made. */
  private requireCurrent({ line, saw }: Step): void {
    if (!saw) return;
    const inverses = this.showing(() =>
      this.commands.preview(this.sender, [line], (draft) => draft.inverses),
    );
    const old = inverses.seen?.find((change) => change.op === 'rule' && nodeKey(change.node) === saw.key);
    if (old?.op === 'rule' && (old.value ?? '') !== saw.value)
      throw new Refusal(409, `${old.node} has just been changed elsewhere. Look again.`);
  }

  private planFor(steps: readonly Step[]): Plan {
    const { model } = this.commands.host.resolver;
    const { reply, changes } = this.rehearse(linesOf(steps));
    if (!reply.ok) return { steps, basis: this.plan.basis };
    const before = this.rehearse(this.lines);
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
