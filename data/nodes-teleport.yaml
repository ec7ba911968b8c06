# The teleport module's nodes, in the form of nodes.yaml.
#   forOperators: a property's default for operators

fe.teleport.home: { default: true, text: Go to your homes and list them }
fe.teleport.home.set: { default: true, text: Set and delete your homes }
fe.teleport.home.max: { property: true, default: '1', text: How many homes you may have }

fe.teleport.warp: { level: 4, text: Use /warp }
fe.teleport.warp.warp.*: { level: 4, text: See and go to the warp of this name }
fe.teleport.warp.set: { level: 4, text: Set warps }
fe.teleport.warp.delete: { level: 4, text: Delete and move warps }
fe.teleport.warp.max:
  { property: true, default: '10', forOperators: '1000', text: Set a warp while there are fewer than this }

fe.teleport.tpa: { default: true, text: 'Ask to go to a player, and answer requests' }
fe.teleport.tpa.here: { level: 4, text: Ask a player to come to you }
fe.teleport.tpa.timeout: { property: true, default: '20', text: Seconds until your request lapses }

fe.teleport.back: { default: true, text: Use /back }
fe.teleport.back.ontp: { default: true, text: Come back to this place after a teleport }
fe.teleport.back.ondeath: { default: true, text: Come back to this place after dying }

fe.teleport.warmup:
  { property: true, default: '3', forOperators: '0', text: Seconds to stand still before a teleport }
fe.teleport.cooldown: { property: true, default: '5', forOperators: '0', text: Seconds between teleports }
fe.teleport.from: { default: true, text: Teleport from this place }
fe.teleport.to: { default: true, text: Teleport to this place }
fe.teleport.crossdim.from: { default: true, text: Teleport from this place to another world }
fe.teleport.crossdim.to: { default: true, text: Teleport to this place from another world }

fe.internal.home.*: { property: true, text: "A player's home: [x,y,z,dim=D,pitch=P,yaw=Y]" }
fe.internal.warp.*: { property: true, text: 'A warp, on _ALL_: [x,y,z,dim=D,pitch=P,yaw=Y]' }
fe.internal.teleport.imported: { property: true, text: "ForgeEssentials' homes and warps have been read" }
fe.internal.teleport.unread: { property: true, text: Its files that are tried again at each start }
