import { MODULE_GRAMMARS } from './modules';
import { commandTree } from './tree';
import { labelOf, tailOf, walk } from './walk';

/** One command in the help. Its usage and its node are read off the grammar, by the way that the example takes. */
export interface Topic {
  /** One of the sections, or a module. */
  readonly section: string;
  readonly example: string;
  readonly text: string;
}

const SECTIONS = {
  group: 'Ranks: making groups, their order, and what they inherit',
  user: "A player's groups and tracks",
  rules: 'Allowing and denying, prefixes and spawns, for a player, a group or everyone',
  area: 'Making and protecting areas, trust and flags',
  select: 'Selecting the corners of an area',
  check: 'Finding out why something is allowed or refused',
  admin: 'History, undo, the editor and the files',
  role: 'The roles of roles.json',
  play: 'Commands for every player',
} as const;

type Section = keyof typeof SECTIONS;

/** A test runs the examples in this order. */
const EXAMPLES: Record<Section, Record<string, string>> = {
  group: {
    'p group member create': 'Makes a group. Players in no group are in _GUESTS_, and everyone is in _ALL_.',
    'p group member clone vip': 'Copies a group with its rules, and without its members.',
    'p group vip priority 30': 'Where two groups of a player disagree, the higher wins. A new group has 20.',
    'p group vip parent add member':
      "Members of vip get member's rules too, right behind vip's own. Use this for ranks that build on each other.",
    'p group vip parent remove member': 'Takes one parent away. "parent clear" takes them all.',
    'p group vip include add member':
      "Members of vip count as members of member too, at member's own priority. If that is higher, its rules beat vip's.",
    'p group vip include remove member': 'Takes one included group away. "include clear" takes them all.',
    'p group vip preset inherit zonewarden:staff':
      'Gives a group a ready set of rules, and follows it as it changes.',
    'p group vip preset remove zonewarden:staff': 'Ends that.',
    'p group vip preset copy zonewarden:user': "Writes a preset's rules into the group as they are now.",
    'p preset list': 'Lists the presets.',
    'p preset info zonewarden:staff': "Shows a preset's rules.",
    'p group vip': "Shows a group's settings.",
    'p group vip users': 'Lists its members.',
    'p list groups': 'Lists the groups by priority.',
    'p group vip rename gold': 'Renames a group. Its members and all that names it follow.',
    'p group gold delete': 'Deletes a group, and takes everyone out of it.',
  },
  user: {
    'p user Alex': "Shows a player's groups, prefix and number of rules.",
    'p user Alex group add member for 30d': 'Puts a player in a group. Without "for", it lasts.',
    'p user Alex group set member': 'Makes this their only group.',
    'p user Alex group remove member': 'Takes them out of a group.',
    'p track ranks set member': 'Makes a ladder of groups. Name them from the lowest, with commas between.',
    'p user Alex promote ranks': 'Moves a player one step up a track.',
    'p user Alex demote ranks': 'Moves them one step down.',
    'p track': 'Lists the tracks.',
    'p track ranks delete': 'Deletes a track. Its groups stay.',
    'p list users': 'Lists the known players.',
  },
  rules: {
    'p group member allow /kick':
      'Allows a node or a /command. "user NAME" or "global" can stand for "group NAME".',
    'p global deny fe.protection.place.minecraft.tnt':
      'Denies it, here for everyone. Type tnt and press Tab to find such nodes.',
    'p user Alex zone the_nether deny fe.protection.pvp for 2h':
      '"zone" keeps a rule to an area or a world, and "for" to a time.',
    'p group member clear command.kick': 'Removes a rule, so that other rules decide.',
    'p group member perms': 'Lists the rules.',
    'p group member prefix &2[Member]': 'Shown before the name in chat. "prefix clear" removes it.',
    'p group member suffix &7*': 'Shown after the name.',
    'p group member spawn here': 'Where they start and respawn. It also takes X Y Z, or "clear".',
    'p group member spawn bed disable': 'Whether a bed comes before that spawn.',
    'p global zone the_end value fe.protection.gamemode adventure': 'Sets a node that holds text.',
    'p group member allow fe.internal.group.promotion': 'Opens a group to /promote.',
    'promote Alex member': 'Adds a player to a group that is open to it.',
    'p group _GUESTS_ zone the_end denydefault': 'Denies every node that nothing has registered.',
  },
  select: {
    '/fewand': 'Makes the held item a wand: left-click one corner, and right-click the other.',
    '/fepos1': 'Sets the first corner where you stand, or at X Y Z.',
    '/fepos2 20 70 20': 'Sets the second corner.',
    '/feexpand 5 up': 'Grows the selection. //expand does too, unless WorldEdit has it.',
    '/expandY': "Grows it to the world's full height.",
    '/fepoly': 'Starts a polygon. Each right click adds a point.',
    '/fedesel': 'Clears the selection. //desel does too, unless WorldEdit has it.',
  },
  area: {
    'area define town -50 -64 -50 50 319 50':
      'Makes an area from two corners, or from your selection. It protects nothing yet.',
    'area define yard polygon -64 319 100,0 140,0 100,40': 'Makes one from two heights and X,Z points.',
    'area redefine town cylinder -60 -64 -60 60 319 60':
      'Reshapes it as a box, cylinder or ellipsoid. Its rules stay.',
    'area protect town': 'Closes it to all but operators, its owners and those who are trusted.',
    'area trust town group member': 'Lets a group, or with "user" a player, build and use everything there.',
    'area untrust town group member': 'Ends that.',
    'area owner town add user Alex':
      'An owner is trusted, and manages trust and flags. "remove" takes one off.',
    'area flag town switches allow':
      'For visitors: build, containers, animals, switches, doors, entry. "clear" restores the default.',
    'area flag town pvp deny':
      'For everyone, in an area or a world: pvp, explosions (of any kind), fire, liquids, pistons, monsters, invincible.',
    'area entry town Welcome!': 'The message on coming in.',
    'area exit town Goodbye!': 'The message on leaving.',
    'area priority town 5': 'Where areas overlap, the higher is asked first.',
    'area info town': 'Shows its shape, owners and flags. "here" shows the areas where you stand.',
    'area list': 'Lists the areas.',
    'area show town': 'Draws its outline.',
    'area select town': 'Makes it your selection.',
    'area unprotect town': 'Removes its protection, owners and trust.',
    'area rename yard garden': 'Renames it.',
    'area delete garden': 'Deletes it and its rules.',
  },
  check: {
    'p why Alex': "A player's latest refusals, each with the rule behind it.",
    'p explain Alex build':
      'Which rule decides a node, a plain word or a /command for a player. Add "zone NAME" to ask there.',
    'p search pvp': 'Who has a rule on a node.',
    'p describe fe.protection.pvp': 'What a node is for, and its default.',
    'p debug Alex': 'Shows checks as they happen, for a player or a part of a node. "/p debug off" stops.',
    'p list zones': 'The zones where you stand.',
    'p list worlds': "The worlds' names.",
  },
  admin: {
    'p log': 'Who changed what, newest first. Words after it narrow the list.',
    'p undo': 'Takes back your last change, or the one whose number you give.',
    'p editor': 'Gives a link to the web editor.',
    'p reload': 'Reads the files again.',
    'p save': "Converts ForgeEssentials' permissions.json. All else is saved as it is made.",
  },
  role: {
    'role assign Alex moderator': 'Gives a role.',
    'role list Alex': "Lists a player's roles.",
    'role remove Alex moderator': 'Takes a role away.',
    'role reload': 'Reads roles.json again.',
  },
  play: {
    'p test build': 'Whether you may do something here.',
    'p list perms': 'The rules that apply to you here.',
    'p help area': 'Help on a subject, or on any word of a command.',
    'p page 2': 'Another page of the last long reply.',
    afk: 'Marks you as away.',
    spawn: 'Takes you to your spawn.',
  },
};

/** Each section's line in the help, by its name. */
export function sectionsWith(modules: readonly string[]): [name: string, text: string][] {
  const own = Object.entries(MODULE_GRAMMARS).filter(([name]) => modules.includes(name));
  return [
    ...Object.entries(SECTIONS),
    ...own.map(([name, { summary }]): [string, string] => [name, summary]),
  ];
}

export function topicsWith(modules: readonly string[]): Topic[] {
  const own = modules.map((name) => [name, MODULE_GRAMMARS[name]?.examples ?? {}] as const);
  return [...Object.entries(EXAMPLES), ...own].flatMap(([section, examples]) =>
    Object.entries(examples).map(([example, text]) => ({ section, example, text })),
  );
}

export function usageFor({ section, example }: Topic): string {
  const tree = commandTree([section]);
  const nodes = [...new Set(walk(tree, example).steps.map(({ node }) => node))];
  const tail = tailOf(nodes.at(-1) ?? tree);
  return `/${nodes.map(labelOf).join(' ')}${tail.endsWith(' ...]') || tail === ' [...]' ? '' : tail}`;
}
