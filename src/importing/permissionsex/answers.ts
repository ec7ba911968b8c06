import { covers } from '../../permissions/nodes/nodes';
import type { Answers, Moment } from '../luckperms/dialect';
import type { Entry, Holder } from '../luckperms/holders';

export type Link = Pick<Entry, 'key' | 'isDoubtful'>;

/**
 * What PermissionsEx 1.23 answers for one holder. It lists the holder's own lines, then each parent's, depth first.
 * The first line that matches decides, however wide it is.
 */
export class PermissionsExAnswers implements Answers {
  private readonly lines: Entry[] = [];
  private readonly seen = { sure: new Set<Holder>(), doubtful: new Set<Holder>() };

  constructor(
    private readonly groups: ReadonlyMap<string, Holder>,
    private readonly defaults: readonly Link[],
    holder: Holder,
    private readonly moment: Moment,
  ) {
    this.gather(holder, false);
  }

  named(): string[] {
    return [...new Set(this.lines.map(({ key }) => key))];
  }

  /** There `a.b.*` does not match `a.b`. */
  of(key: string): boolean | undefined {
    return this.lines.find((line) => covers(line.key, key) && line.key !== `${key}.*`)?.value;
  }

  private gather(holder: Holder, deniesOnly: boolean): void {
    const seen = deniesOnly ? this.seen.doubtful : this.seen.sure;
    if (seen.has(holder)) return;
    seen.add(holder);
    const holds = ({ world, ends }: Entry): boolean =>
      ends >= this.moment.until && (!world || world === this.moment.world);
    for (const line of [...holder.permissions, ...holder.patterns].sort((a, b) => a.index - b.index))
      if (holds(line) && !(line.value && deniesOnly)) this.lines.push(line);

    const links: Link[] = holder.parents.filter(holds);
    if (holder.isUser && links.every(({ isDoubtful }) => isDoubtful)) links.push(...this.defaults);
    const weightOf = ({ key }: Link): number => this.groups.get(key)?.weight ?? 0;
    for (const { key, isDoubtful } of links.sort((a, b) => weightOf(b) - weightOf(a))) {
      const group = this.groups.get(key);
      if (group) this.gather(group, deniesOnly || isDoubtful);
    }
  }
}
