import { formatted, readCodes } from '../../commands/format-codes';
import { muteNotice } from '../../commands/sanction-terms';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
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
  readonly madeAt: number;
  /** Weak, so that the last to speak does not stay in memory after leaving. */
  readonly speaker: WeakRef<Player>;
  readonly calculator: PermissionCalculator;
  readonly text: Text;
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

/** What a listener should see for something said by a player whom we know. */
export function decorate(listener: Player, chatMessage: ChatMessage): Text | undefined {
  const known = lines.get(chatMessage);
  if (known?.madeAt === listener.resolver.revision && known.speaker.deref()?.at() === known.calculator)
    return known.text;
  const speaker = listener.context
    .players()
    .find(({ backendUuid, name }) =>
      chatMessage.uuid ? backendUuid === chatMessage.uuid : name === chatMessage.name,
    );
  if (!speaker) return undefined;
  const text = chatLine(speaker, chatMessage);
  // A validator may answer differently each time.
  if (!speaker.resolver.validate)
    lines.set(chatMessage, {
      madeAt: listener.resolver.revision,
      speaker: new WeakRef(speaker),
      calculator: speaker.at(),
      text,
    });
  return text;
}
