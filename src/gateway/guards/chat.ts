import { formatted, readCodes } from '../../commands/format-codes';
import type { Standpoint } from '../../permissions/standpoint';
import { KEYS } from '../../permissions/nodes';
import { muteOf } from '../../permissions/commands/command-rules';
import { ROLE_KEYS } from '../../permissions/roles';
import { applyChatType, type Utterance } from '../../protocol/chat';
import { decorated, decorationOf, roleSetting } from '../names';
import type { Verdict } from '../../protocol/relay-listener';
import { plainTextOf, type Text } from '../../protocol/text';
import type { Player } from '../player';
import { render } from '../render';

interface MadeLine {
  readonly madeAt: number;
  /** Weak, so that the last to speak does not stay in memory after leaving. */
  readonly speaker: WeakRef<Player>;
  readonly standpoint: Standpoint;
  readonly text: Text;
}

/** Everyone who hears an utterance sees the same line. */
const lines = new WeakMap<Utterance, MadeLine>();

export function guardChat(player: Player): Verdict {
  const mute = muteOf(player.at());
  if (mute) {
    player.passes({ node: mute.rule.node, allowed: false, cause: mute });
    player.refuse('You are muted.');
    return 'drop';
  }
  if (player.may('fe.chat.chat')) return 'pass';
  player.refuse('You may not chat here.');
  return 'drop';
}

/** As in ForgeEssentials: `prefix<name>suffix message`, where the prefix's last style carries on to the name. */
function chatLine(speaker: Player, { displayName, message }: Omit<Utterance, 'uuid' | 'name'>): Text {
  const standpoint = speaker.at();
  const prefix = readCodes(standpoint.text(KEYS.prefix) ?? '');
  const words = plainTextOf(message);
  const isColoured = words.includes('&') && standpoint.has('fe.chat.usecolor');
  const [before, after] = [render(prefix.line), render(formatted(standpoint.text(KEYS.suffix) ?? ''))];
  const name = decorated(displayName, decorationOf(speaker, 'chat'));
  const content = isColoured ? render(formatted(words)) : message;
  const type =
    roleSetting(speaker, ROLE_KEYS.chatType)?.chatFormat ??
    speaker.view.registries.chatType(standpoint.text(ROLE_KEYS.chatType) ?? '');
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
export function decorate(listener: Player, utterance: Utterance): Text | undefined {
  const known = lines.get(utterance);
  if (known?.madeAt === listener.resolver.revision && known.speaker.deref()?.at() === known.standpoint)
    return known.text;
  const speaker = listener.surroundings
    .players()
    .find(({ backendUuid, name }) =>
      utterance.uuid ? backendUuid === utterance.uuid : name === utterance.name,
    );
  if (!speaker) return undefined;
  const text = chatLine(speaker, utterance);
  // A validator may answer differently each time.
  if (!speaker.resolver.validate)
    lines.set(utterance, {
      madeAt: listener.resolver.revision,
      speaker: new WeakRef(speaker),
      standpoint: speaker.at(),
      text,
    });
  return text;
}
