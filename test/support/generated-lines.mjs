import fc from 'fast-check';

// Command lines that are built from what they do, and then spelt in one of the ways that the game reads alike.
// So `does` owes nothing to a parser. It lists a node for each thing done, or "plugin" for a plugin's command.

const one = (...values) => fc.constantFrom(...values);
const piece = (text, ...does) => ({ text, does });
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((pieces) => ({
    text: pieces.map((each) => each.text ?? each).join(' '),
    does: pieces.flatMap((each) => each.does ?? []),
  }));
const doing = (node, ...parts) => joined(...parts).map(({ text, does }) => piece(text, node, ...does));

const doubleQuoted = (text) => `"${text.replace(/[\\"]/g, '\\$&')}"`;
const singleQuoted = (text) => `'${text.replace(/[\\']/g, '\\$&')}'`;
const clickJson = (line, key) =>
  `{"text":"run op",${key}:{"action":"run_command","value":${JSON.stringify(`/${line}`)}}}`;

/** `plain` leaves out the spellings that only Bukkit takes. */
export function commandLines(syntax, { plain = false } = {}) {
  const isLegacy = syntax === 'legacy';
  const name = (...labels) =>
    one(
      ...labels.flatMap((label) =>
        plain ? [label] : [label, label, `minecraft:${label}`, label.toUpperCase()],
      ),
    );
  const id = (path) =>
    one(path, `minecraft:${path}`, `:${path}`, ...(isLegacy ? [`m:${path}`, path.toUpperCase()] : []));
  const sam = isLegacy ? one('Sam', 'sAM') : one('Sam', '"Sam"', "'sam'");
  const anyone = fc.oneof(
    one('Kim', 'run', 'op', '@s'),
    one('@a', '@e[type=cow]', ...(isLegacy ? [] : ['@s[name="x] run list"]'])).map((text) =>
      piece(text, 'selector'),
    ),
  );
  const coordinate = isLegacy ? one('~', '1', '~+0', '~0e0', '1d', '0x1p2', '+.5f') : one('~', '1', '~-2');
  const pos = joined(coordinate, coordinate, coordinate);
  const quote = one(doubleQuoted, ...(isLegacy ? [] : [singleQuoted]));

  const simple = fc.oneof(
    doing('op.sam', name('op'), 'Sam'),
    doing('kill.sam', name('kill'), sam),
    doing('say', name('say'), one('hi', 'run op Sam', '"')),
    doing('gamemode.creative', name('gamemode'), isLegacy ? one('creative', '1', 'c', '+01') : 'creative'),
    doing('gamemode.survival', name('gamemode'), 'survival', anyone),
    doing('teleport', name('tp', 'teleport'), anyone, pos),
    doing('summon.wither', name('summon'), id('wither')),
    doing('give.sam.tnt', name('give'), sam, isLegacy ? id('tnt') : one('tnt', ':tnt', 'tnt{}', 'tnt[]')),
    doing('function', name('function'), 'a:b'),
    isLegacy
      ? joined(doing('gamerule', name('gamerule')), doing('function', 'gameLoopFunction a:b'))
      : joined(doing('schedule', name('schedule')), doing('function', 'function a:b 1t')),
    doing('plugin', one('rg addowner spawn Sam', 'kit vip Sam @s', 'worldguard:rg info')),
  );
  const subcommand = fc.oneof(
    doing('execute.as', 'as', anyone),
    doing('execute.positioned', 'positioned', pos),
    doing('execute.if', 'if score', one('run', '"a', '#b'), 'run matches 1..'),
    doing('execute.if', 'if block', pos, 'chest{Lock:" run list "}'),
    doing('execute.if', doing('function', 'if function a:b')),
    doing('execute.summon', doing('summon.wither', 'summon', id('wither'))),
    doing('execute.store', doing('data.modify', 'store result block', pos, 'Items[0]."run list" byte 1')),
    doing('execute.store', doing('scoreboard.players.set', 'store success score run run')),
  );
  const around = (inner) => {
    const wrapped = (make) =>
      fc
        .tuple(inner, quote, one('"clickEvent"', '"\\u0063lickEvent"'))
        .map(([{ text, does }, quoted, key]) => piece(make(text, quoted, key), ...does));
    const block = (blockName, make) =>
      wrapped((...args) => `${blockName}${isLegacy ? ' 0 replace ' : ''}${make(...args)}`);
    return fc.oneof(
      isLegacy
        ? doing(
            'execute',
            name('execute'),
            anyone,
            pos,
            fc.oneof(inner, joined('detect', pos, 'stone 0', inner)),
          )
        : joined(name('execute'), fc.oneof(subcommand, joined(subcommand, subcommand)), 'run', inner),
      ...(isLegacy ? [] : [doing('return', name('return'), 'run', inner)]),
      doing(
        'tellraw',
        name('tellraw'),
        'Kim',
        wrapped((text, _, key) => clickJson(text, key)),
      ),
      doing(
        'setblock',
        name('setblock'),
        pos,
        block('command_block', (text, quoted) => `{Command:${quoted(text)}}`),
      ),
      doing(
        'setblock',
        name('setblock'),
        pos,
        block('sign', (text, quoted, key) => `{Text1: ${quoted(clickJson(text, key))}}`),
      ),
    );
  };
  return fc.oneof(simple, around(simple), around(around(simple)));
}

/** The nodes, after `command.`, that generated rules are on. */
const NODES =
  `op kill kill.sam say gamemode gamemode.creative teleport summon summon.wither give give.sam.tnt function
  gamerule schedule execute execute.as execute.if execute.store return tellraw setblock data scoreboard`.split(
    /\s+/,
  );

/** The longest rule decides. */
export function ruleFor(rules, node) {
  const parts = node.split('.');
  return parts
    .map((_, i) => rules[parts.slice(0, parts.length - i).join('.')])
    .find((rule) => rule !== undefined);
}

/** Rules by node, most of them grants. `selector` is the permission for selectors. */
export function commandRules(syntax) {
  // Before 1.13, the word after `execute` is a player's name.
  const nodes = NODES.filter((node) => syntax !== 'legacy' || !node.startsWith('execute.'));
  const rule = fc.integer({ min: 0, max: 9 }).map((n) => (n === 1 ? undefined : n > 0));
  return fc.record(Object.fromEntries([...nodes, 'selector'].map((node) => [node, rule])));
}
