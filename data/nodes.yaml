# Zonewarden's own nodes.
#   level: the operator level that has the node by default
#   default: the answer for everyone, or a property's text
#   property: holds text, and is looked up by its exact node

fe.perm.*: { level: 4, text: All of /p and /area }
fe.perm.user: { level: 4, text: "See a player's groups and rules, and use /p explain" }
fe.perm.user.perms: { level: 4, text: "Change a player's rules and groups" }
fe.perm.user.fix: { level: 4, text: "Change a player's prefix and suffix" }
fe.perm.user.spawn: { level: 4, text: "Change a player's spawn" }
fe.perm.group: { level: 4, text: "See a group's settings, members and rules" }
fe.perm.group.perms: { level: 4, text: Create and delete groups and change their rules }
fe.perm.group.fix: { level: 4, text: "Change a group's prefix and suffix" }
fe.perm.group.spawn: { level: 4, text: "Change a group's spawn" }
fe.perm.list.zones: { level: 4, text: List the zones where you stand }
fe.perm.list.worlds: { level: 4, text: List the worlds }
fe.perm.list.users: { level: 4, text: List the known players }
fe.perm.list.groups: { level: 4, text: List the groups }
fe.perm.list.presets: { level: 4, text: List presets and see their rules }
fe.perm.describe: { level: 4, text: See what a node is for }
fe.perm.list.perms: { default: true, text: List the rules that apply to you }
fe.perm.test: { default: true, text: Test one of your own nodes }
fe.perm.debug: { level: 4, text: 'Watch checks as they happen, and use /p why' }
fe.perm.editor: { level: 4, text: Open the web editor }
fe.perm.log: { level: 4, text: See who changed what }
fe.perm.undo: { level: 4, text: Reverse a change }
fe.perm.search: { level: 4, text: Find who sets a node }
fe.perm.track: { level: 4, text: See the tracks }
fe.perm.track.edit: { level: 4, text: Set and delete tracks }
fe.perm.user.promote: { level: 4, text: Move a player up a track }
fe.perm.user.demote: { level: 4, text: Move a player down a track }
fe.perm.group.rename: { level: 4, text: Rename a group }
fe.perm.group.clone: { level: 4, text: Copy a group }
fe.perm.save: { level: 4, text: Use /p save }
fe.perm.reload: { level: 4, text: Read the files again }
fe.perm.promote: { level: 4, text: Add a player to a group that allows promotion }
fe.perm.zone.define: { level: 4, text: 'Create, reshape and rename areas' }
fe.perm.zone.protect: { level: 4, text: Protect an area and set its flags and who is trusted there }
fe.perm.zone.owner: { level: 4, text: Say who owns an area }
fe.perm.zone.show: { level: 4, text: "Draw an area's outline" }
fe.perm.zone.delete: { level: 4, text: Delete areas }
fe.perm.zone.list: { level: 4, text: List areas }
fe.perm.zone.info: { level: 4, text: See and select an area }
fe.perm.zone.settings: { level: 4, text: "Change an area's messages and priority" }

fe.core.pos.wand: { level: 4, text: Select with the wand }
fe.core.pos.pos: { level: 4, text: Set a corner of the selection }
fe.core.pos.expand: { level: 4, text: Expand the selection }
fe.core.pos.expandy: { level: 4, text: "Expand the selection to the world's full height" }
fe.core.pos.deselect: { level: 4, text: Clear the selection }

fe.commands.afk: { default: true, text: Mark yourself as away }
fe.teleport.spawn: { default: true, text: Go to your spawn }

command.*: { text: "The backend's commands" }
minecraft.command.selector: { level: 2, text: Use selectors in commands that run through the console }

fe.chat.chat: { default: true, text: Speak in chat }
fe.chat.usecolor: { level: 1, text: Use & codes in your own messages }

fe.protection.break.*: { default: true, text: Break blocks }
fe.protection.place.*: { default: true, text: Place blocks }
fe.protection.interact.*: { default: true, text: Right-click blocks and entities }
fe.protection.use.*: { default: true, text: Use items }
fe.protection.craft.*: { default: true, text: Craft items }
fe.protection.inventory.*: { default: true, text: Carry items; a denied one is dropped }
fe.protection.exist.*: { default: true, text: Have items; a denied one is destroyed }
fe.protection.interact.entity.*: { default: true, text: Right-click entities }
fe.protection.damageto.*: { default: true, text: Hit entities }
fe.protection.borrow.*: { text: "Take or put a lectern's book; without a rule, break.* decides" }
fe.protection.write.*: { text: 'Write on, dye or wax signs; without a rule, place.* decides' }
fe.protection.handle.*:
  { text: 'Use a lead or a name tag on entities; without a rule, interact.entity.* decides' }
fe.protection.mobspawn.*: { default: true, text: Mobs may appear; a denied one is removed }
fe.protection.mobspawn.natural.*: { text: Monsters may appear; a denied one is removed }
fe.protection.mobspawn.natural.type.hostile: { text: Monsters but the dragon may appear; the flag monsters }
fe.protection.mobspawn.natural.type.boss: { text: The dragon may appear }
fe.protection.pvp: { default: true, text: Fight other players; both need it }
fe.protection.explosion: { default: true, text: A blast may reach this place }
fe.protection.explode.*: { default: true, text: A blast may destroy these blocks }
fe.protection.fire.*: { default: true, text: Fire may spread to this place and burn it }
fe.protection.liquids: { default: true, text: Water and lava may flow to this place }
fe.protection.pistons: { default: true, text: A piston may move blocks at this place }
fe.protection.trample.*: { default: true, text: Trample farmland and turtle eggs }
fe.protection.damageby.*: { default: true, text: Be hurt; a deny makes a player invincible }
fe.protection.sleep: { default: true, text: Use beds }
fe.protection.zone.knockback: { default: false, text: Allowed means kept out of the zone }
fe.protection.gamemode: { property: true, text: The game mode inside the zone }
fe.protection.zone.damage: { property: true, text: Damage on entering the zone }
fe.protection.zone.damage.interval: { property: true, text: Repeat the damage every so many milliseconds }
fe.protection.zone.potion:
  { property: true, text: 'Effects on entering the zone: EFFECT_SECONDS_AMPLIFIER,...' }
fe.protection.zone.potion.interval: { property: true, text: Repeat the effects every so many milliseconds }
fe.protection.zone.command:
  { property: true, text: A console command on entering the zone; @player is the player }
fe.protection.zone.command.interval: { property: true, text: Repeat the command every so many milliseconds }
fe.protection.allowEdits: { text: Older spelling of break.* and place.* }
fe.protection.allowBlockInteractions: { text: Older spelling of interact.* }
fe.protection.allowEntityInteractions: { text: Older spelling of interact.entity.* }
fe.protection.overrideProtection: { default: false, text: Bypass protection; wildcards do not grant it }

fe.internal.prefix: { property: true, text: Shown before the name in chat }
fe.internal.suffix: { property: true, text: Shown after the name in chat }
fe.internal.spawn.location: { property: true, text: 'Where to spawn: [x,y,z,dim=D,pitch=P,yaw=Y]' }
fe.internal.spawn.bed: { property: true, text: Set to false to use the spawn even for players with a bed }
fe.internal.zone.entry: { property: true, text: Message on entering an area }
fe.internal.zone.exit: { property: true, text: Message on leaving an area }
fe.internal.zone.imported: { property: true, text: What zonewarden import put in the zone }
fe.internal.zone.hidden: { property: true, text: Set to true to leave an area out of /area list }
fe.internal.zone.protected: { property: true, text: Set by /area protect }
fe.internal.zone.owner: { property: true, text: Set by /area owner }
fe.internal.zone.trusted: { property: true, text: Set by /area trust }
fe.internal.zone.claimed: { property: true, text: Set by /plot claim; trust in the area lifts no deny }
fe.internal.zone.flag.build: { property: true, text: Visitors may change blocks and fixtures }
fe.internal.zone.flag.containers: { property: true, text: Visitors may use what holds items }
fe.internal.zone.flag.animals: { property: true, text: Visitors may hurt and handle what is not hostile }
fe.internal.zone.flag.switches: { property: true, text: 'Visitors may use levers, buttons and fence gates' }
fe.internal.zone.flag.doors: { property: true, text: Visitors may use doors and trapdoors }
fe.internal.zone.flag.entry: { property: true, text: Visitors may be inside }
fe.internal.group.promotion:
  { property: true, text: Set to true on a group to let /promote add players to it }

roles.manage: { level: 4, text: Use /role }
roles.mute: { property: true, text: Set to true to stop chat and /msg and the like }
roles.permission_level: { property: true, text: '0 to 4, in place of the operator level' }
roles.command_feedback: { property: true, text: "Set to true to see other players' commands" }
roles.bypass_player_limit: { property: true, text: Set to true to join a full server }
roles.name_decoration: { property: true, text: Set by roles.json alone }
roles.chat_type: { property: true, text: Set by roles.json alone }
