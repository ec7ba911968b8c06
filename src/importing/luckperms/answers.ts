import type { Answers, Moment } from './dialect';
import type { Entry, Holder } from './holders';

export const DEFAULT_GROUP = 'default';

/** Within one holder: a doubtful deny, then one for the world, then the sooner to end, then a deny. */
function byPrecedence(a: Entry, b: Entry): number {
  return (
    Number(b.isDoubtful) - Number(a.isDoubtful) ||
    Number(b.world !== undefined) - Number(a.world !== undefined) ||
    Number(a.ends > b.ends) - Number(a.ends < b.ends) ||
    Number(a.value) - Number(b.value)
  );
}

/**
 * What LuckPerms answers for one holder with its default settings. It gathers nodes depth first, the heavier
 * parent first. Then an exact node beats every wildcard, whoever holds either.
 */
export class LuckPermsAnswers implements Answers {
  private readonly values = new Map<string, boolean>();
  private readonly patterns = new Set<string>();
  private readonly seen = { sure: new Set<Holder>(), doubtful: new Set<Holder>() };

  constructor(
    private readonly groups: ReadonlyMap<string, Holder>,
    holder: Holder,
    private readonly moment: Moment,
  ) {
    this.gather(holder, false);
  }

  named(): string[] {
    return [...this.values.keys(), ...this.patterns];
  }

  of(key: string): boolean | undefined {
    const exact = key.endsWith('*') ? undefined : this.values.get(key);
    if (exact !== undefined) return exact;
    const parts = key.split('.');
    const wildcards = parts.map((_, i) => [...parts.slice(0, i), '*'].join('.')).reverse();
    if (wildcards.some((wildcard) => this.patterns.has(wildcard))) return false;
    return wildcards.map((wildcard) => this.values.get(wildcard)).find((value) => value !== undefined);
  }

  private gather(holder: Holder, deniesOnly: boolean): void {
    const seen = deniesOnly ? this.seen.doubtful : this.seen.sure;
    if (seen.has(holder)) return;
    seen.add(holder);
    const holds = ({ world, ends }: Entry): boolean =>
      ends >= this.moment.until && (!world || world === this.moment.world);
    for (const { key, value } of holder.permissions.filter(holds).sort(byPrecedence))
      if (!this.values.has(key) && !(value && deniesOnly)) this.values.set(key, value);
    for (const { key } of holder.patterns.filter(holds)) this.patterns.add(key);

    const links: Pick<Entry, 'key' | 'isDoubtful' | 'world'>[] = holder.parents.filter(holds);
    if (holder.isUser && links.every(({ world, isDoubtful }) => world || isDoubtful))
      links.push({ key: DEFAULT_GROUP, isDoubtful: false });
    const weightOf = (key: string): number =>
      (this.groups.get(key)?.weight ?? 0) + (key === holder.primaryGroup ? 0.5 : 0);
    links.sort((a, b) => weightOf(b.key) - weightOf(a.key) || (a.key < b.key ? -1 : 1));
    for (const { key, isDoubtful } of links) {
      const group = this.groups.get(key);
      if (group) this.gather(group, deniesOnly || isDoubtful);
    }
  }
}
