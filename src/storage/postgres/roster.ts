import type { Model } from '../../permissions/model';
import type { Lookup } from '../../permissions/subject-directory';
import type { PlayerIdentity } from '../../permissions/types';
import { unload } from './placing';

/** How many lookups that no one holds are remembered. A player takes two. */
const SPARE_LOOKUPS = 4_000;

export function idOf({ by, text }: Lookup): string {
  return `${by} ${text}`;
}

export function lookupsOf({ uuid, name }: PlayerIdentity): Lookup[] {
  return [
    ...(uuid ? [{ by: 'uuid', text: uuid } as const] : []),
    ...(name ? [{ by: 'name', text: name.toLowerCase() } as const] : []),
  ];
}

export function isNarrow({ by }: Lookup): boolean {
  return by === 'uuid' || by === 'name';
}

/** Which questions about players the model can answer, although it holds only some of them. */
export class Roster {
  /** These are kept true as the log moves on. */
  private readonly narrow = new Map<string, Lookup>();
  /** These hold only until the log moves on. */
  private readonly broad = new Set<string>();
  private readonly holds = new Map<string, number>();

  answers(lookup: Lookup): boolean {
    return (
      this.keepsTrue(lookup) || this.broad.has(idOf(lookup)) || this.broad.has(idOf({ by: 'all', text: '' }))
    );
  }

  keepsTrue(lookup: Lookup): boolean {
    return this.narrow.has(idOf(lookup));
  }

  follows(player: PlayerIdentity): boolean {
    return lookupsOf(player).some((lookup) => this.keepsTrue(lookup));
  }

  followed(): Lookup[] {
    return [...this.narrow.values()];
  }

  add(lookups: readonly Lookup[]): void {
    for (const lookup of lookups) {
      if (isNarrow(lookup)) this.narrow.set(idOf(lookup), lookup);
      else this.broad.add(idOf(lookup));
    }
  }

  forgetBroad(): void {
    this.broad.clear();
  }

  /** Keeps a player through every `trim`, until the function that it returns is called. */
  hold(player: PlayerIdentity): () => void {
    const ids = lookupsOf(player).map(idOf);
    for (const id of ids) this.holds.set(id, (this.holds.get(id) ?? 0) + 1);
    return () => {
      for (const id of ids.splice(0)) {
        const left = (this.holds.get(id) ?? 0) - 1;
        if (left > 0) this.holds.set(id, left);
        else this.holds.delete(id);
      }
    };
  }

  /** Drops the players whom no one holds, once there are many. */
  trim(model: Model): void {
    if (this.narrow.size <= this.holds.size + SPARE_LOOKUPS) return;
    this.broad.clear();
    for (const id of this.narrow.keys()) if (!this.holds.has(id)) this.narrow.delete(id);
    for (const player of [...model.subjects.loadedPlayers()])
      if (!this.follows(player)) unload(model, player);
  }
}
