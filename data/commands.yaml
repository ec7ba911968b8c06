# Vanilla's commands by the operator level that they need, and the other names that they go by.
levels:
  0: [help, list, me, msg, random, teammsg, trigger]
  2:
    [
      advancement,
      attribute,
      blockdata,
      bossbar,
      clear,
      clone,
      damage,
      data,
      datapack,
      defaultgamemode,
      dialog,
      difficulty,
      effect,
      enchant,
      entitydata,
      execute,
      experience,
      fetchprofile,
      fill,
      fillbiome,
      forceload,
      function,
      gamemode,
      gamerule,
      give,
      item,
      kill,
      locate,
      locatebiome,
      loot,
      particle,
      place,
      placefeature,
      playsound,
      recipe,
      reload,
      replaceitem,
      return,
      ride,
      rotate,
      say,
      schedule,
      scoreboard,
      seed,
      setblock,
      setworldspawn,
      spawnpoint,
      spectate,
      spreadplayers,
      stats,
      stopsound,
      stopwatch,
      summon,
      swing,
      tag,
      team,
      teleport,
      tellraw,
      test,
      testfor,
      testforblock,
      testforblocks,
      time,
      title,
      toggledownfall,
      version,
      waypoint,
      weather,
      worldborder,
    ]
  3:
    [
      ban,
      ban-ip,
      banlist,
      debug,
      deop,
      kick,
      op,
      pardon,
      pardon-ip,
      setidletimeout,
      tick,
      transfer,
      whitelist,
    ]
  4: [jfr, perf, publish, save-all, save-off, save-on, stop]
aliases:
  experience: [xp]
  help: ['?']
  msg: [tell, w]
  teammsg: [tm]
  teleport: [tp]
# What a mute stops. The last two are plugins' commands.
speech: [me, msg, say, teammsg, broadcast, reply]
# The enchantments that go by a number before 1.13, in runs that start at the number given.
enchantments:
  0: protection fire_protection feather_falling blast_protection projectile_protection respiration aqua_affinity thorns depth_strider frost_walker binding_curse
  16: sharpness smite bane_of_arthropods knockback fire_aspect looting sweeping
  32: efficiency silk_touch unbreaking fortune
  48: power punch flame infinity
  61: luck_of_the_sea lure
  70: mending vanishing_curse

# What follows each command's name: `[optional]`, `(one way | another)`, `this|that`, `<argument>` and `$part`.
# The arguments are in src/permissions/commands/arguments.ts. For `execute` it is one subcommand.
syntax:
  # All that any version from 1.13 on takes.
  brigadier:
    $pos: <coordinate> <coordinate> <coordinate>
    $column: <coordinate> <coordinate>
    $rotation: <angle> <angle>
    $facing: facing (entity <entity> [eyes|feet] | $pos)
    $container: block $pos | entity <entity>
    $data: $container | storage <id>
    $mode: survival|creative|adventure|spectator
    $channel: ambient|block|hostile|master|music|neutral|player|record|ui|voice|weather
    $loot: fish <inline> $pos [<item>] | kill <entity> | loot <inline> | mine $pos [<item>]
    $format: blank | fixed <text> | styled <text>
    $runs: '[<int> [<bool> [<int> [<int>]]]]'
    $clock: add <time> | pause | resume | query <id> [repetition] | rate <float> | set <time>|<id>
    advancement: grant|revoke <entity> (everything | from|through|until <id> | only <id> [<message>])
    attribute: >-
      <entity> <id> (get [<float>] | base (get [<float>] | reset | set <float>)
      | modifier (add <id> [<string>] <float> <word> | remove <id> | value get <id> [<float>]))
    ban: <profile> [<message>]
    ban-ip: <profile> [<message>]
    banlist: '[ips|players]'
    bossbar: >-
      add <id> <text> | get <id> max|players|value|visible | list | remove <id>
      | set <id> (color|style <word> | max|value <int> | name <text> | players [<entity>] | visible <bool>)
    clear: '[<entity> [<filter> [<int>]]]'
    clone: >-
      [from <id>] $pos $pos [to <id>] $pos [strict] [(filtered <filter> | masked|replace) [force|move|normal]]
    damage: <entity> <float> [<id> [at $pos | by <entity> [from <entity>]]]
    data: >-
      get $data [<path> [<float>]] | merge $data <nbt> | remove $data <path>
      | modify $data <path> (append|merge|prepend|set | insert <int>)
      (from $data [<path>] | string $data [<path> [<int> [<int>]]] | value <tag>)
    datapack: >-
      create <string> <text> | disable <string> | enable <string> [after|before <string> | first|last]
      | list [available|enabled]
    debug: report|start|stop | function <id>
    defaultgamemode: $mode
    deop: <profile>
    dialog: clear <entity> | show <entity> <inline>
    difficulty: '[easy|hard|normal|peaceful]'
    effect: clear [<entity> [<id>]] | give <entity> <id> [infinite|<int> [<int> [<bool>]]]
    enchant: <entity> <id> [<int>]
    execute: >-
      align <word> | anchored eyes|feet | as|at <entity> | facing (entity <entity> eyes|feet | $pos) | in <id>
      | on <word> | positioned (as <entity> | over <word> | $pos) | rotated (as <entity> | $rotation)
      | summon <id> | run <command>
      | store result|success ($data <path> byte|double|float|int|long|short <float> | bossbar <id> max|value
      | score <holder> <word>)
      | if|unless (biome $pos <id> | block $pos <filter> | blocks $pos $pos $pos all|masked | data $data <path>
      | dimension|function <id> | entity <entity> | items $container <token> <filter> | loaded $pos
      | predicate <inline> | score <holder> <word> (matches <range> | <operator> <holder> <word>)
      | stopwatch <id> <range>)
    experience: add|set <entity> <int> [levels|points] | query <entity> levels|points
    fetchprofile: entity <entity> | id <word> | name <message>
    fill: $pos $pos <block> [keep | [replace [<filter>]] [destroy|hollow|outline|strict]]
    fillbiome: $pos $pos <id> [replace <id>]
    forceload: add|remove $column [$column] | query [$column] | remove all
    function: <id> [<nbt> | with $data [<path>]]
    gamemode: $mode [<entity>]
    gamerule: <token> [<bool>|<int>]
    give: <entity> <item> [<int>]
    help: '[<message>]'
    item: >-
      modify $container <token> <inline>
      | replace $container <token> (from $container <token> [<inline>] | with <item> [<int>])
    jfr: start|stop
    kick: <entity> [<message>]
    kill: '[<entity>]'
    list: '[uuids]'
    locate: biome|poi|structure <id> | <word>|<id>
    locatebiome: <id>
    loot: (give <entity> | insert|spawn $pos | replace $container <token> [<int>]) $loot
    me: <message>
    msg: <entity> <message>
    op: <profile>
    pardon: <profile>
    pardon-ip: <token>
    particle: <filter> [$pos [$pos <float> <int> [force|normal [<entity>]]]] | <id> <words>
    perf: start|stop
    place: >-
      feature|structure <id> [$pos] | jigsaw <id> <id> <int> [$pos]
      | template <id> [$pos [<word> [<word> [<float> [<int> [strict]]]]]]
    placefeature: <id> [$pos]
    playsound: <id> [$channel [<entity> [$pos [<float> [<float> [<float>]]]]]]
    publish: '[<int> | <bool> [$mode [<int>]]]'
    random: reset *|<id> [<int> [<bool> [<bool>]]] | roll|value <range> [<id>]
    recipe: give|take <entity> *|<id>
    reload: ''
    replaceitem: $container <token> <item> [<int>]
    return: fail | <int> | run <command>
    ride: <entity> (dismount | mount <entity>)
    rotate: <entity> ($facing | $rotation)
    save-all: '[flush]'
    save-off: ''
    save-on: ''
    say: <message>
    schedule: clear <id> | function <id> <time> [append|replace]
    scoreboard: >-
      objectives (add <word> <token> [<text>] | list | remove <word> | setdisplay <token> [<word>]
      | modify <word> (displayautoupdate <bool> | displayname <text> | numberformat [$format]
      | rendertype hearts|integer))
      | players (add|remove|set <holder> <word> <int> | enable|get <holder> <word> | list [<holder>]
      | display (name <holder> <word> [<text>] | numberformat <holder> <word> [$format])
      | operation <holder> <word> <operator> <holder> <word> | reset <holder> [<word>])
    seed: ''
    setblock: $pos <block> [destroy|keep|replace|strict]
    setidletimeout: <int>
    setworldspawn: '[$pos [<angle> [<angle>]]]'
    spawnpoint: '[<entity> [$pos [<angle> [<angle>]]]]'
    spectate: '[<entity> [<entity>]]'
    spreadplayers: $column <float> <float> [under <int>] <bool> <entity>
    stop: ''
    stopsound: <entity> [*|$channel [<id>]]
    stopwatch: create|remove|restart <id> | query <id> [<float>]
    summon: <id> [$pos [<nbt>]]
    swing: '[<entity> [mainhand|offhand]]'
    tag: <entity> (add|remove <word> | list)
    team: >-
      add <word> [<text>] | empty|remove <word> | join <word> [<holder>] | leave <holder> | list [<word>]
      | modify <word> (displayName|prefix|suffix <text>
      | collisionRule|color|deathMessageVisibility|friendlyFire|nametagVisibility|seeFriendlyInvisibles <word>)
    teammsg: <message>
    teleport: $pos | <entity> [<entity> | $pos [$facing | $rotation]]
    tellraw: <entity> <text>
    test: >-
      clearall [<int>] | clearthat|clearthese|resetclosest|resetthat|resetthese|stop
      | create <id> [<int> [<int> <int>]] | locate|verify <token> | pos [<word>] | run <token> $runs
      | runclosest|runthat|runthese [<int> [<bool>]] | runfailed [<bool>] $runs | runmultiple <token> [<int>]
    tick: freeze|query|unfreeze | rate <float> | sprint stop|<time> | step [stop|<time>]
    time: '[of <id>] $clock'
    title: <entity> (actionbar|subtitle|title <text> | clear|reset | times <time> <time> <time>)
    transfer: <string> [<int> [<entity>]]
    trigger: <word> [add|set <int>]
    version: ''
    waypoint: list | modify <entity> (color [hex] <word> | style (reset | set <id>))
    weather: clear|rain|thunder [<time>]
    whitelist: add|remove <profile> | list|off|on|reload
    worldborder: >-
      add|set <float> [<time>] | center $column | damage amount|buffer <float> | get
      | warning distance|time <time>
  # 1.12.2.
  legacy:
    $pos: <coordinate> <coordinate> <coordinate>
    $column: <coordinate> <coordinate>
    $container: block $pos | entity <entity>
    advancement: >-
      grant|revoke <entity> (everything | from|through|until <id> | only <id> [<token>])
      | test <entity> <id> [<token>]
    ban: <entity> [<message>]
    ban-ip: <entity> [<message>]
    banlist: '[ips|players]'
    blockdata: $pos <nbt>
    clear: '[<entity> [<id> [<int> [<int> [<nbt-filter>]]]]]'
    clone: $pos $pos $pos [masked|replace [force|move|normal] | filtered force|move|normal <id> [<token>]]
    debug: start|stop
    defaultgamemode: <token>
    deop: <entity>
    difficulty: <token>
    effect: <entity> (clear | <id> [<int> [<int> [<bool>]]])
    enchant: <entity> <id> [<int>]
    entitydata: <entity> <nbt>
    execute: <entity> $pos (detect $pos <id> <token> <command> | <command>)
    experience: <token> [<entity>]
    fill: >-
      $pos $pos <id> [<token> [destroy|hollow|keep|outline|replace [<nbt>] | replace <filter> [<token>]]]
    function: <id> [if|unless <entity>]
    gamemode: <token> [<entity>]
    gamerule: '[<word> [<token>]]'
    give: <entity> <id> [<int> [<int> [<nbt>]]]
    help: '[<token>]'
    kick: <entity> [<message>]
    kill: '[<entity>]'
    list: '[uuids]'
    locate: <word>
    me: <message>
    msg: <entity> <message>
    op: <entity>
    pardon: <entity>
    pardon-ip: <token>
    particle: <word> $pos <float> <float> <float> <float> [<int> [<word> [<entity> [<int> [<int>]]]]]
    playsound: <id> <word> <entity> [$pos [<float> [<float> [<float>]]]]
    publish: ''
    recipe: give|take [<entity>] *|<id>
    reload: ''
    replaceitem: $container <token> <id> [<int> [<int> [<nbt>]]]
    save-all: '[flush]'
    save-off: ''
    save-on: ''
    say: <message>
    scoreboard: >-
      objectives (add <word> <token> [<message>] | list | remove <word> | setdisplay <token> [<word>])
      | players (add|remove|set <holder> <word> <int> [<nbt-filter>] | enable <holder> <word> | list [<holder>]
      | operation <holder> <word> <operator> <holder> <word> | reset <holder> [<word>]
      | tag <holder> (add|remove <word> [<nbt-filter>] | list) | test <holder> <word> *|<int> [*|<int>])
      | teams (add <word> [<message>] | empty|remove <word> | join <word> [<words>] | leave [<words>]
      | list [<word>] | option <word> <word> <word>)
    seed: ''
    setblock: $pos <id> [<token> [destroy|keep|replace [<nbt>]]]
    setidletimeout: <int>
    setworldspawn: '[$pos]'
    spawnpoint: '[<entity> [$pos]]'
    spreadplayers: $column <float> <float> <bool> <entity> [<words>]
    stats: $container (clear <word> | set <word> <holder> <word>)
    stop: ''
    stopsound: <entity> [<word> [<id>]]
    summon: <id> [$pos [<nbt>]]
    teleport: '[<entity>] ($pos [<angle> <angle>] | <entity>)'
    tellraw: <entity> <text>
    testfor: <entity> [<nbt-filter>]
    testforblock: $pos <id> [<token> [<nbt-filter>]]
    testforblocks: $pos $pos $pos [all|masked]
    time: add|query|set <word>
    title: <entity> (actionbar|subtitle|title <text> | clear|reset | times <int> <int> <int>)
    toggledownfall: ''
    trigger: <word> add|set <int>
    weather: clear|rain|thunder [<int>]
    whitelist: add|remove <entity> | list|off|on|reload
    worldborder: >-
      add|set <float> [<int>] | center $column | damage amount|buffer <float> | get
      | warning distance|time <int>
