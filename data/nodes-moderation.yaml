# The nodes of the module "moderation", in the form of nodes.yaml.
fe.chat.mute: { level: 4, text: Mute and unmute players of a lower rank }
fe.commands.tempban: { level: 4, text: 'Ban players of a lower rank for a time, and lift that' }
fe.commands.seen: { default: true, text: Ask when a player was last in the game }
fe.commands.rules: { default: true, text: "Read the server's rules" }

fe.internal.mute: { property: true, text: "When a player's mute ends, or forever; set by /mute" }
fe.internal.mute.reason: { property: true, text: Set by /mute }
fe.internal.ban: { property: true, text: "When a player's ban ends, or forever; set by /tempban" }
fe.internal.ban.reason: { property: true, text: Set by /tempban }
fe.internal.player.seen: { property: true, text: 'The last day, in UTC, on which a player was in the game' }
