# The nodes of the plots module, in the form of nodes.yaml.

fe.economy.plot.command.claim: { default: true, text: Claim land here }
fe.economy.plot.command.mods: { default: true, text: Say who is trusted on your plot }
fe.economy.plot.command.perms: { default: true, text: Set the flags of your plot }
fe.economy.plot.command.list: { default: true, text: See your plots and the one where you stand }
fe.economy.plot.command.list.all: { level: 4, text: "See everyone's plots" }
fe.economy.plot.command.set: { default: true, text: 'Expand, rename, give and accept plots' }
fe.economy.plot.command.delete: { default: true, text: Delete your own plots }
fe.economy.plot.close: { default: true, text: Keep visitors off your plot with the flag entry }

fe.economy.plot.limit.count: { property: true, default: '20', text: The most plots that a player may own }
fe.economy.plot.limit.size:
  { property: true, default: '16384', text: "The most ground that a player's plots may cover, in blocks" }
fe.economy.plot.size.min: { property: true, default: '3', text: The shortest side of a plot }
fe.economy.plot.size.max: { property: true, default: '128', text: 'The longest side of a plot, up to 1024' }
fe.economy.plot.distance.plots:
  { property: true, default: '8', text: "The free blocks between a claim and a stranger's plot" }
fe.economy.plot.distance.spawn:
  { property: true, default: '16', text: The free blocks between a claim and a spawn }

fe.internal.player.seen: { property: true, text: 'The last day, in UTC, on which a player was in the game' }
