import { formatted, readCodes } from '../../commands/format-codes';
import { muteNotice } from '../../commands/sanction-terms';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import { KEYS } from '../../permissions/nodes/nodes';
import { muteOf } from '../../permissions/commands/command-rules';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import { applyChatType, type ChatMessage } from '../../protocol/packets/chat';
import { decorated, decorationOf, roleSetting } from '../names';
import type { Verdict } from '../../protocol/relay/relay-listener';
import { plainTextOf, type Text } from '../../protocol/packets/text';
import type { Player } from '../player';
import { render } from '../render';

interface MadeLine {
  /** One process can hold several gateways. */
  readonly resolver: WeakRef<Resolver>;
  readonly madeAt: number;
  /** Weak, so that a line keeps no player and no old rules in memory. Undefined for a stranger. */
  readonly speaker: WeakRef<Player> | undefined;
  readonly calculator: WeakRef<PermissionCalculator> | undefined;
  readonly text: Text | undefined;
}

/** Everyone who hears a message sees the same line. */
const lines = new WeakMap<ChatMessage, MadeLine>();

export function guardChat(player: Player): Verdict {
  const mute = muteOf(player.at());
  if (mute) {
    player.passes({ node: mute.rule.node, allowed: false, cause: mute });
    player.refuse(muteNotice(mute) ?? 'You are muted.', {
      node: mute.rule.node,
      allowed: false,
      cause: mute,
    });
    return 'drop';
  }
  if (player.may('fe.chat.chat')) return 'pass';
  player.refuse('You may not chat here.', player.at().check('fe.chat.chat'));
  return 'drop';
}

/** As in ForgeEssentials: `prefix<name>suffix message`, where the prefix's last style carries on to the name. */
function chatLine(speaker: Player, { displayName, message }: Omit<ChatMessage, 'uuid' | 'name'>): Text {
  const calculator = speaker.at();
  const prefix = readCodes(calculator.text(KEYS.prefix) ?? '');
  const words = plainTextOf(message);
  const isColoured = words.includes('&') && calculator.has('fe.chat.usecolor');
  const [before, after] = [render(prefix.line), render(formatted(calculator.text(KEYS.suffix) ?? ''))];
  const name = decorated(displayName, decorationOf(speaker, 'chat'));
  const content = isColoured ? render(formatted(words)) : message;
  const type =
    roleSetting(speaker, ROLE_KEYS.chatType)?.chatFormat ??
    speaker.view.registries.chatType(calculator.text(ROLE_KEYS.chatType) ?? '');
  if (type)
    return applyChatType(type, {
      sender: { text: '', extra: [before, { ...prefix.style, text: '', extra: [name] }, after] },
      content,
    });
  return {
    text: '',
    extra: [before, { ...prefix.style, text: '<', extra: [name, '>'] }, after, ' ', content],
  };
}

function speakerOf({ uuid, name }: ChatMessage, players: readonly Player[]): Player | undefined {
  return players.find((player) => (uuid ? player.backendUuid === uuid : player.name === name));
}

/** What a listener should see for something said by a player whom we know. */
export function decorate({ resolver, context }: Player, chatMessage: ChatMessage): Text | undefined {
  const madeAt = resolver.revision;
  const last = lines.get(chatMessage);
  const known = last?.resolver.deref() === resolver && last.madeAt === madeAt ? last : undefined;
  const speaker = known ? known.speaker?.deref() : speakerOf(chatMessage, context.players());
  const calculator = speaker?.at();
  // A validator may answer differently each time.
  if (known && known.calculator?.deref() === calculator && !resolver.validate) return known.text;
  const text = speaker && chatLine(speaker, chatMessage);
  lines.set(chatMessage, {
    ...{ resolver: new WeakRef(resolver), madeAt, text },
    ...{ speaker: speaker && new WeakRef(speaker), calculator: calculator && new WeakRef(calculator) },
  });
  return text;
}
