import { HOTBAR, type Loose, type Mend, type Server, since, UserError, withoutNamespace } from './squid';

/** The refusals that flying-squid gives as if they were answers. */
const REFUSAL =
  /^(No entity named |Too much velocity|That isn't a valid|Could not find any|There are only |Page # )/;

/** Says why a command would do nothing, or would send a client what does not exist. */
type Check = (words: string[], server: Server, context: Loose) => string | false;

const CHECKS: Readonly<Record<string, Check>> = {
  kick: ([name], server) => !server.getPlayer(name) && `${name} is not in the world.`,
  changeworld: ([name = '']) =>
    !['overworld', 'nether'].includes(name) && `There is no world called ${name}.`,
  enchant: ([target], server, { player }) =>
    !server.getPlayers(target, player).some((one: Loose) => one.inventory.slots[HOTBAR + one.heldItemSlot]) &&
    `${target} holds nothing.`,
  pile(names, { registry }) {
    const unknown = names.find((name) => !Object.hasOwn(registry.entitiesByName, name));
    return unknown !== undefined && `No entity named ${unknown}`;
  },
  setblock([, y, , name = '', data = '0'], server, { player }) {
    const { blocks, blocksByName } = server.registry;
    const block = Object.hasOwn(blocksByName, withoutNamespace(name))
      ? blocksByName[withoutNamespace(name)]
      : blocks[Number(name)];
    if (!block) return `There is no block called ${name}.`;
    const last = since(server, '1.13') ? block.maxStateId - block.minStateId : 15;
    if (Number(data) > last) return `The states of ${block.name} go from 0 to ${last}.`;
    const [bottom, top] = since(server, '1.18') ? [-64, 320] : [0, 256];
    const height = server.posFromString(y, player?.position.y ?? 128);
    return (height < bottom || height >= top) && 'That position is outside the world.';
  },
};

function refuseWithErrors(server: Server, { base, params }: Loose): void {
  const { parse, action } = params;
  params.parse = (text: string, context: Loose) => {
    const parsed = parse?.(text, context);
    if (parsed === false) throw new UserError(`Usage: ${params.usage}`);
    const reason = CHECKS[base]?.(text.split(' '), server, context);
    if (reason) throw new UserError(reason);
    return parsed;
  };
  params.action = async (...given: unknown[]) => {
    const answer = await action(...given);
    if (REFUSAL.test(answer ?? '')) throw new UserError(answer);
    return answer;
  };
}

/** A command that does nothing fails, and says why. This comes after the mends that add commands. */
export const refusals: Mend = {
  server(server) {
    for (const command of Object.values<Loose>(server.commands.uniqueHash)) refuseWithErrors(server, command);
    const { selectorString, posFromString } = server;
    server.selectorString = (selector: string, ...context: unknown[]) => {
      const found = /^(@[arspe](\[[^\]]+\])?|[^@]+)$/.test(selector)
        ? selectorString(selector, ...context)
        : [];
      if (found.length === 0) throw new UserError(`Nothing in the world matches ${selector}.`);
      return found;
    };
    server.posFromString = (text: string, origin: number) => {
      const value = posFromString(text, origin);
      if (!Number.isFinite(value)) throw new UserError(`${text} is not a coordinate.`);
      return value;
    };
  },

  player(player) {
    // flying-squid's /gamemode reads 0 as no mode at all.
    const { setGameMode, setXp } = player;
    player.setGameMode = (mode = 0) => setGameMode(mode);
    player.setXp = (points: number) => setXp(Math.max(0, points));
  },
};
