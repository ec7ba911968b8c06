import { formatted, readCodes } from '../../commands/format-codes';
import { KEYS } from '../../permissions/nodes';
import type { Utterance } from '../../protocol/chat';
import type { Verdict } from '../../protocol/relay';
import { plainTextOf, type Text } from '../../protocol/text';
import type { Player } from '../player';
import { render } from '../render';

export function guardChat(player: Player): Verdict {
  if (player.may('fe.chat.chat')) return 'pass';
  player.refuse('You may not chat here.');
  return 'drop';
}

/** As in ForgeEssentials: `prefix<name>suffix message`, where the prefix's last style carries on to the name. */
export function chatLine(speaker: Player, { displayName, message }: Omit<Utterance, 'uuid' | 'name'>): Text {
  const standpoint = speaker.at();
  const prefix = readCodes(standpoint.text(KEYS.prefix) ?? '');
  const words = plainTextOf(message);
  const isColoured = words.includes('&') && standpoint.has('fe.chat.usecolor');
  return {
    text: '',
    extra: [
      render(prefix.line),
      { ...prefix.style, text: '<', extra: [displayName, '>'] },
      render(formatted(standpoint.text(KEYS.suffix) ?? '')),
      ' ',
      isColoured ? render(formatted(words)) : message,
    ],
  };
}

/** What a listener should see for something said by a player whom we know. */
export function decorate(listener: Player, utterance: Utterance): Text | undefined {
  const speaker = listener.surroundings
    .players()
    .find(({ backendUuid, name }) =>
      utterance.uuid ? backendUuid === utterance.uuid : name === utterance.name,
    );
  return speaker && chatLine(speaker, utterance);
}
