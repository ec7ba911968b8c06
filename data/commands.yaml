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
  # The embedded world's.
  difficulty: [diff]
  gamemode: [gm]
