// @ts-check

/** @type {Record<string, Record<string, number>>} */
const KITS = {
  starter: { bread: 8, stone_pickaxe: 1 },
  builder: { stone: 64, glass: 32 },
};
const COOLDOWN_MS = 60 * 60 * 1000;

/** @type {import('zonewarden').Plugin} */
export default {
  id: 'kits',
  displayName: 'Kits',

  setup(plugin) {
    const claim = plugin.register({ id: 'claim', text: 'Use /kit', level: 2 });
    const kit = plugin.register({
      id: 'kit.<name>',
      text: 'Take this kit',
      level: 2,
      values: Object.keys(KITS),
    });
    const reset = plugin.register({
      id: 'reset',
      text: 'End every cooldown',
      level: 'MULTIPLAYER_MANAGEMENT',
    });

    plugin.preset('user', [{ node: claim }, { node: 'kit.starter' }]);
    plugin.preset('staff', [{ node: claim }, { node: 'kit' }, { node: reset, firstRunOnly: true }]);

    /** When each player can next take each kit. A restart forgets it. */
    const readyAt = new Map();
    /** @param {import('zonewarden').Sender} sender */
    const kitsOf = (sender) => Object.keys(KITS).filter((name) => kit.query(sender, name));

    plugin.command({
      name: 'kit',
      requires: claim,
      argument: { name: 'name', suggest: kitsOf },
      async run(sender, [name = '']) {
        if (sender.kind !== 'player') return sender.tell('Only a player can take a kit.');
        if (!kitsOf(sender).includes(name))
          return sender.tell(`Your kits: ${kitsOf(sender).join(', ') || 'none'}`);
        const key = `${sender.uuid} ${name}`;
        if (Date.now() < readyAt.get(key)) return sender.tell('You can take that kit once an hour.');
        readyAt.set(key, Date.now() + COOLDOWN_MS);
        for (const [item, count] of Object.entries(KITS[name] ?? {})) {
          await plugin.runOnServer(`give ${sender.name} ${item} ${count}`);
        }
        sender.tell(`Here is the ${name} kit.`);
      },
      subcommands: [
        {
          name: 'reset',
          requires: reset,
          run(sender) {
            readyAt.clear();
            sender.tell('Every cooldown has ended.');
          },
        },
      ],
    });
  },
};
