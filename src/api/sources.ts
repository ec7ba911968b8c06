import type { Sender as CommandSender } from '../commands/context';
import type { Actor } from '../permissions/actor';
import type { Resolver } from '../permissions/resolver';
import type { Standpoint } from '../permissions/standpoint';
import { subjectName } from '../permissions/subjects';
import { Viewpoint } from '../permissions/viewpoint';
import { zoneName } from '../permissions/zones';
import type { Decision, Place, Sender, Source } from './types';

/** Who a source is just now, and where, if it is in the game. */
export interface Presence {
  actor(): Actor;
  place?(): Place | undefined;
}

function checkArguments(node: string, place: Place | undefined): void {
  if (typeof node !== 'string' || node === '') throw new TypeError('A node must be text.');
  if (place && (typeof place.world !== 'string' || !Number.isFinite(place.x + place.y + place.z))) {
    throw new TypeError('A place needs a world, and numbers for x, y and z.');
  }
}

export class RuledSource implements Source {
  readonly #presence: Presence;
  readonly #viewpoint: Viewpoint;

  constructor(
    readonly kind: Source['kind'],
    readonly name: string,
    resolver: Resolver,
    presence: Presence,
  ) {
    this.#presence = presence;
    this.#viewpoint = new Viewpoint(resolver, () => presence.actor(), checkArguments);
  }

  get uuid(): string | undefined {
    return this.#presence.actor().uuid;
  }

  get level(): number {
    return this.#at(undefined).level;
  }

  has(node: string, place?: Place): boolean {
    return this.#viewpoint.has(node, place ?? this.#presence.place?.());
  }

  check(node: string, place?: Place): Decision {
    checkArguments(node, place);
    const { allowed, cause } = this.#at(place).check(node);
    if (!cause) return { allowed, value: null, rule: null, subject: null, zone: null };
    const { rule, subject, zone } = cause;
    return {
      allowed,
      value: rule.value,
      rule: rule.node,
      subject: subjectName(subject),
      zone: zone ? zoneName(zone) : 'default',
    };
  }

  value(node: string, place?: Place): string | undefined {
    checkArguments(node, place);
    return this.#at(place).text(node);
  }

  #at(place: Place | undefined): Standpoint {
    return this.#viewpoint.at(place ?? this.#presence.place?.());
  }
}

/** For a player whose rules have not arrived yet. Taking them for a guest would drop their denials. */
export function onceLoaded(source: Source, isLoaded: () => boolean): Source {
  return {
    kind: source.kind,
    name: source.name,
    get uuid() {
      return source.uuid;
    },
    get level() {
      return isLoaded() ? source.level : 0;
    },
    has: (node, place) => isLoaded() && source.has(node, place),
    check: (node, place) =>
      isLoaded()
        ? source.check(node, place)
        : { allowed: false, value: null, rule: null, subject: null, zone: null },
    value: (node, place) => (isLoaded() ? source.value(node, place) : undefined),
  };
}

export const CONSOLE: Source = {
  ...{ kind: 'console', name: 'console', uuid: undefined, level: 4 },
  has: () => true,
  check: () => ({ allowed: true, value: 'true', rule: '*', subject: 'console', zone: 'default' }),
  value: () => undefined,
};

/** One of the game's senders, as a plugin sees it. */
export function publicSender(resolver: Resolver, sender: CommandSender): Sender {
  const { player } = sender;
  const tell = (text: string): void => sender.tell([{ text: String(text) }]);
  if (!player) return { ...CONSOLE, place: undefined, tell };
  const place = (): Place => {
    const { world, x, y, z } = player.pose;
    return { world, x, y, z };
  };
  const source = new RuledSource('player', player.name, resolver, { actor: () => player.actor, place });
  return Object.defineProperty(Object.assign(source, { tell }), 'place', { get: place }) as unknown as Sender;
}
