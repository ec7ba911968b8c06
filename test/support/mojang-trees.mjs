// Lines for every path through one of Mojang's command trees, in the three forms in which the trees come.

/** Values that the game takes, by parser. */
const SAMPLES = {
  angle: ['~', '-90.5'],
  'block_pos vec3': ['1 -2 3', '~ ~1 ~-2', '^ ^ ^1'],
  'block_predicate item_predicate': ['stone', '#minecraft:logs', 'chest{Lock: "a b"}'],
  block_state: ['stone', 'minecraft:chest[facing=north, waterlogged=true]{Lock: "a ] b"}'],
  bool: ['true'],
  color: ['red'],
  'column_pos vec2 rotation': ['1 -2', '~ ~1'],
  component: ['"a b"', '{"text": "a", "extra": [{"text": "\\"}"}]}'],
  'double float integer': ['1'],
  entity: ['Sam', '@s', '@p[name="a ] b",scores={a=1..},nbt={A:[I;1,2]}]'],
  entity_anchor: ['eyes'],
  'entity_summon item_enchantment mob_effect resource resource_key resource_location resource_or_tag resource_or_tag_key resource_selector dimension loot_table loot_predicate loot_modifier dialog function':
    ['minecraft:a', 'a/b'],
  'float_range int_range': ['1', '-1..2'],
  'game_profile score_holder': ['Sam', '@p[tag=!a]'],
  gamemode: ['creative'],
  heightmap: ['world_surface'],
  hex_color: ['F00'],
  'item_slot item_slots': ['container.0'],
  item_stack: ['stone', 'minecraft:stone{a: [1b, 2b], "b c": \'d\'}'],
  message: ['hello there'],
  'nbt nbt_compound_tag nbt_tag style': ['{}', '{bold: true}'],
  nbt_path: ['a', 'a.b[0]."c d"[{e: 1}].f{g: 1}'],
  'objective string team': ['a_b'],
  objective_criteria: ['minecraft.used:minecraft.stone'],
  operation: ['+=', '><'],
  particle: ['flame'],
  scoreboard_slot: ['sidebar.team.red'],
  swizzle: ['xz'],
  template_mirror: ['none'],
  template_rotation: ['180'],
  time: ['1', '0.5d'],
  uuid: ['f81d4fae-7dec-11d0-a765-00a0c91e6bf6'],
};
const BY_PARSER = new Map(
  Object.entries(SAMPLES).flatMap(([names, values]) => names.split(' ').map((name) => [name, values])),
);

/** The game's own report, as mecha has it, or minecraft-data's form of it. */
export function fromReport(node, name = node.name) {
  const { children = [], parser } = node;
  return {
    name,
    parser: parser?.parser ?? parser,
    canEnd: node.executable,
    redirect: (node.redirects ?? node.redirect)?.[0],
    children: Array.isArray(children)
      ? children.map((child) => fromReport(child))
      : Object.entries(children).map(([key, child]) => fromReport(child, key)),
  };
}

/** A declare_commands packet. */
export function fromPacket({ nodes, rootIndex }, index = rootIndex) {
  const { flags, extraNodeData, children, redirectNode } = nodes[index];
  return {
    name: extraNodeData?.name ?? extraNodeData,
    parser: extraNodeData?.parser,
    canEnd: flags.has_command,
    redirect: nodes[redirectNode]?.extraNodeData?.name ?? nodes[redirectNode]?.extraNodeData,
    children: children.map((child) => fromPacket({ nodes }, child)),
  };
}

/** Each path comes once for each sample of its arguments. Whatever leads to another command ends in `seed`. */
export function linesOf(root) {
  const lines = new Set();
  const walk = (node, before, round) => {
    const samples = node.parser ? BY_PARSER.get(node.parser.replace(/^\w+:/, '')) : [node.name];
    if (!samples) throw new Error(`There is no sample for ${node.parser}`);
    const line = `${before} ${samples[round % samples.length]}`.trimStart();
    if (node.canEnd) lines.add(line);
    if (node.redirect === 'execute') return lines.add(`${line} run seed`);
    const { children } = root.children.find(({ name }) => name === node.redirect) ?? node;
    if (children.length === 0 && !node.canEnd) lines.add(`${line} seed`);
    for (const child of children) walk(child, line, round);
  };
  for (const round of [0, 1, 2]) for (const command of root.children) walk(command, '', round);
  return [...lines];
}
