#
# A regions file in the form that WorldGuard saves.
# prettier-ignore
regions:
    __global__:
        type: global
        priority: 0
        flags: {enderpearl: deny, creeper-explosion: deny}
        owners: &id001 {}
        members: *id001
    town:
        type: cuboid
        min: {x: 10.0, y: 0.0, z: 0.0}
        max: {x: 40.0, y: 255.0, z: 40.0}
        priority: 0
        flags:
            use: allow
            greeting: '&aWelcome to the café'
            blocked-cmds: [/me]
        owners:
            unique-ids: [00000000-0000-4000-8000-00000000000a]
        members:
            groups: [builder, nobody]
    plot:
        type: poly2d
        min-y: 0
        max-y: 255
        points:
        - {x: 10, z: 6}
        - {x: 20, z: 6}
        - {x: 10, z: 16}
        priority: 5
        parent: town
        flags: {pvp: deny}
        owners:
            players: [sam]
        members: {}
    vault:
        type: cuboid
        min: {x: 30, y: 0, z: 30}
        max: {x: 35, y: 255, z: 35}
        priority: 10
        flags: {entry: deny, block-break: deny, block-break-group: NON_OWNERS}
        owners:
            players: [kim]
        members: {}
