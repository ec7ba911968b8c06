# Block and item names from before 1.13, and what they became. A list is indexed by metadata;
# `any` lists successors that metadata never told apart.
# Derived from the legacy table of minecraft-data (MIT).

blocks:
  bed:
    {
      any:
        [
          white_bed,
          orange_bed,
          magenta_bed,
          light_blue_bed,
          yellow_bed,
          lime_bed,
          pink_bed,
          gray_bed,
          light_gray_bed,
          cyan_bed,
          purple_bed,
          blue_bed,
          brown_bed,
          green_bed,
          red_bed,
          black_bed,
        ],
    }
  brick_block: bricks
  carpet:
    [
      white_carpet,
      orange_carpet,
      magenta_carpet,
      light_blue_carpet,
      yellow_carpet,
      lime_carpet,
      pink_carpet,
      gray_carpet,
      light_gray_carpet,
      cyan_carpet,
      purple_carpet,
      blue_carpet,
      brown_carpet,
      green_carpet,
      red_carpet,
      black_carpet,
    ]
  concrete:
    [
      white_concrete,
      orange_concrete,
      magenta_concrete,
      light_blue_concrete,
      yellow_concrete,
      lime_concrete,
      pink_concrete,
      gray_concrete,
      light_gray_concrete,
      cyan_concrete,
      purple_concrete,
      blue_concrete,
      brown_concrete,
      green_concrete,
      red_concrete,
      black_concrete,
    ]
  concrete_powder:
    [
      white_concrete_powder,
      orange_concrete_powder,
      magenta_concrete_powder,
      light_blue_concrete_powder,
      yellow_concrete_powder,
      lime_concrete_powder,
      pink_concrete_powder,
      gray_concrete_powder,
      light_gray_concrete_powder,
      cyan_concrete_powder,
      purple_concrete_powder,
      blue_concrete_powder,
      brown_concrete_powder,
      green_concrete_powder,
      red_concrete_powder,
      black_concrete_powder,
    ]
  daylight_detector_inverted: daylight_detector
  deadbush: dead_bush
  double_plant:
    [
      sunflower,
      lilac,
      tall_grass,
      large_fern,
      rose_bush,
      peony,
      null,
      null,
      sunflower,
      lilac,
      tall_grass,
      large_fern,
      rose_bush,
      peony,
    ]
  double_stone_slab:
    [
      stone_slab,
      sandstone_slab,
      petrified_oak_slab,
      cobblestone_slab,
      brick_slab,
      stone_brick_slab,
      nether_brick_slab,
      quartz_slab,
      smooth_stone,
      smooth_sandstone,
      petrified_oak_slab,
      cobblestone_slab,
      brick_slab,
      stone_brick_slab,
      nether_brick_slab,
      smooth_quartz,
    ]
  double_stone_slab2: [red_sandstone_slab, null, null, null, null, null, null, null, smooth_red_sandstone]
  double_wooden_slab: [oak_slab, spruce_slab, birch_slab, jungle_slab, acacia_slab, dark_oak_slab]
  end_bricks: end_stone_bricks
  fence: oak_fence
  fence_gate: oak_fence_gate
  flowing_lava: lava
  flowing_water: water
  golden_rail: powered_rail
  grass: grass_block
  grass_path: dirt_path
  hardened_clay: terracotta
  leaves:
    [
      oak_leaves,
      spruce_leaves,
      birch_leaves,
      jungle_leaves,
      oak_leaves,
      spruce_leaves,
      birch_leaves,
      jungle_leaves,
      oak_leaves,
      spruce_leaves,
      birch_leaves,
      jungle_leaves,
      oak_leaves,
      spruce_leaves,
      birch_leaves,
      jungle_leaves,
    ]
  leaves2:
    [
      acacia_leaves,
      dark_oak_leaves,
      null,
      null,
      acacia_leaves,
      dark_oak_leaves,
      null,
      null,
      acacia_leaves,
      dark_oak_leaves,
      null,
      null,
      acacia_leaves,
      dark_oak_leaves,
    ]
  lit_furnace: furnace
  lit_pumpkin: jack_o_lantern
  lit_redstone_lamp: redstone_lamp
  lit_redstone_ore: redstone_ore
  log:
    [
      oak_log,
      spruce_log,
      birch_log,
      jungle_log,
      oak_log,
      spruce_log,
      birch_log,
      jungle_log,
      oak_log,
      spruce_log,
      birch_log,
      jungle_log,
      oak_wood,
      spruce_wood,
      birch_wood,
      jungle_wood,
    ]
  log2:
    [
      acacia_log,
      dark_oak_log,
      null,
      null,
      acacia_log,
      dark_oak_log,
      null,
      null,
      acacia_log,
      dark_oak_log,
      null,
      null,
      acacia_wood,
      dark_oak_wood,
    ]
  magma: magma_block
  melon_block: melon
  mob_spawner: spawner
  monster_egg:
    [
      infested_stone,
      infested_cobblestone,
      infested_stone_bricks,
      infested_mossy_stone_bricks,
      infested_cracked_stone_bricks,
      infested_chiseled_stone_bricks,
    ]
  nether_brick: nether_bricks
  noteblock: note_block
  piston_extension: moving_piston
  planks: [oak_planks, spruce_planks, birch_planks, jungle_planks, acacia_planks, dark_oak_planks]
  portal: nether_portal
  powered_comparator: comparator
  powered_repeater: repeater
  purpur_double_slab: purpur_slab
  quartz_ore: nether_quartz_ore
  red_flower:
    [poppy, blue_orchid, allium, azure_bluet, red_tulip, orange_tulip, white_tulip, pink_tulip, oxeye_daisy]
  red_nether_brick: red_nether_bricks
  reeds: sugar_cane
  sapling:
    [
      oak_sapling,
      spruce_sapling,
      birch_sapling,
      jungle_sapling,
      acacia_sapling,
      dark_oak_sapling,
      null,
      null,
      oak_sapling,
      spruce_sapling,
      birch_sapling,
      jungle_sapling,
      acacia_sapling,
      dark_oak_sapling,
    ]
  skull:
    [
      skeleton_skull,
      skeleton_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
      null,
      null,
      skeleton_skull,
      skeleton_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
      skeleton_wall_skull,
    ]
  slime: slime_block
  snow_layer: snow
  stained_glass:
    [
      white_stained_glass,
      orange_stained_glass,
      magenta_stained_glass,
      light_blue_stained_glass,
      yellow_stained_glass,
      lime_stained_glass,
      pink_stained_glass,
      gray_stained_glass,
      light_gray_stained_glass,
      cyan_stained_glass,
      purple_stained_glass,
      blue_stained_glass,
      brown_stained_glass,
      green_stained_glass,
      red_stained_glass,
      black_stained_glass,
    ]
  stained_glass_pane:
    [
      white_stained_glass_pane,
      orange_stained_glass_pane,
      magenta_stained_glass_pane,
      light_blue_stained_glass_pane,
      yellow_stained_glass_pane,
      lime_stained_glass_pane,
      pink_stained_glass_pane,
      gray_stained_glass_pane,
      light_gray_stained_glass_pane,
      cyan_stained_glass_pane,
      purple_stained_glass_pane,
      blue_stained_glass_pane,
      brown_stained_glass_pane,
      green_stained_glass_pane,
      red_stained_glass_pane,
      black_stained_glass_pane,
    ]
  stained_hardened_clay:
    [
      white_terracotta,
      orange_terracotta,
      magenta_terracotta,
      light_blue_terracotta,
      yellow_terracotta,
      lime_terracotta,
      pink_terracotta,
      gray_terracotta,
      light_gray_terracotta,
      cyan_terracotta,
      purple_terracotta,
      blue_terracotta,
      brown_terracotta,
      green_terracotta,
      red_terracotta,
      black_terracotta,
    ]
  standing_banner:
    {
      any:
        [
          white_banner,
          orange_banner,
          magenta_banner,
          light_blue_banner,
          yellow_banner,
          lime_banner,
          pink_banner,
          gray_banner,
          light_gray_banner,
          cyan_banner,
          purple_banner,
          blue_banner,
          brown_banner,
          green_banner,
          red_banner,
          black_banner,
        ],
    }
  standing_sign: oak_sign
  stone_slab2: red_sandstone_slab
  stonebrick: [stone_bricks, mossy_stone_bricks, cracked_stone_bricks, chiseled_stone_bricks]
  tallgrass: [dead_bush, short_grass, fern]
  trapdoor: oak_trapdoor
  unlit_redstone_torch:
    [null, redstone_wall_torch, redstone_wall_torch, redstone_wall_torch, redstone_wall_torch, redstone_torch]
  unpowered_comparator: comparator
  unpowered_repeater: repeater
  wall_banner:
    {
      any:
        [
          white_wall_banner,
          orange_wall_banner,
          magenta_wall_banner,
          light_blue_wall_banner,
          yellow_wall_banner,
          lime_wall_banner,
          pink_wall_banner,
          gray_wall_banner,
          light_gray_wall_banner,
          cyan_wall_banner,
          purple_wall_banner,
          blue_wall_banner,
          brown_wall_banner,
          green_wall_banner,
          red_wall_banner,
          black_wall_banner,
        ],
    }
  wall_sign: oak_wall_sign
  waterlily: lily_pad
  web: cobweb
  wooden_button: oak_button
  wooden_door: oak_door
  wooden_pressure_plate: oak_pressure_plate
  wooden_slab:
    [
      oak_slab,
      spruce_slab,
      birch_slab,
      jungle_slab,
      acacia_slab,
      dark_oak_slab,
      null,
      null,
      oak_slab,
      spruce_slab,
      birch_slab,
      jungle_slab,
      acacia_slab,
      dark_oak_slab,
    ]
  wool:
    [
      white_wool,
      orange_wool,
      magenta_wool,
      light_blue_wool,
      yellow_wool,
      lime_wool,
      pink_wool,
      gray_wool,
      light_gray_wool,
      cyan_wool,
      purple_wool,
      blue_wool,
      brown_wool,
      green_wool,
      red_wool,
      black_wool,
    ]
  yellow_flower: dandelion

items:
  banner:
    [
      black_banner,
      red_banner,
      green_banner,
      brown_banner,
      blue_banner,
      purple_banner,
      cyan_banner,
      light_gray_banner,
      gray_banner,
      pink_banner,
      lime_banner,
      yellow_banner,
      light_blue_banner,
      magenta_banner,
      orange_banner,
      white_banner,
    ]
  bed:
    [
      white_bed,
      orange_bed,
      magenta_bed,
      light_blue_bed,
      yellow_bed,
      lime_bed,
      pink_bed,
      gray_bed,
      light_gray_bed,
      cyan_bed,
      purple_bed,
      blue_bed,
      brown_bed,
      green_bed,
      red_bed,
      black_bed,
    ]
  boat: oak_boat
  brick_block: bricks
  carpet:
    [
      white_carpet,
      orange_carpet,
      magenta_carpet,
      light_blue_carpet,
      yellow_carpet,
      lime_carpet,
      pink_carpet,
      gray_carpet,
      light_gray_carpet,
      cyan_carpet,
      purple_carpet,
      blue_carpet,
      brown_carpet,
      green_carpet,
      red_carpet,
      black_carpet,
    ]
  chorus_fruit_popped: popped_chorus_fruit
  concrete:
    [
      white_concrete,
      orange_concrete,
      magenta_concrete,
      light_blue_concrete,
      yellow_concrete,
      lime_concrete,
      pink_concrete,
      gray_concrete,
      light_gray_concrete,
      cyan_concrete,
      purple_concrete,
      blue_concrete,
      brown_concrete,
      green_concrete,
      red_concrete,
      black_concrete,
    ]
  concrete_powder:
    [
      white_concrete_powder,
      orange_concrete_powder,
      magenta_concrete_powder,
      light_blue_concrete_powder,
      yellow_concrete_powder,
      lime_concrete_powder,
      pink_concrete_powder,
      gray_concrete_powder,
      light_gray_concrete_powder,
      cyan_concrete_powder,
      purple_concrete_powder,
      blue_concrete_powder,
      brown_concrete_powder,
      green_concrete_powder,
      red_concrete_powder,
      black_concrete_powder,
    ]
  cooked_fish: [cooked_cod, cooked_salmon]
  deadbush: dead_bush
  double_plant: [sunflower, lilac, tall_grass, large_fern, rose_bush, peony]
  dye:
    [
      ink_sac,
      red_dye,
      green_dye,
      cocoa_beans,
      lapis_lazuli,
      purple_dye,
      cyan_dye,
      light_gray_dye,
      gray_dye,
      pink_dye,
      lime_dye,
      yellow_dye,
      light_blue_dye,
      magenta_dye,
      orange_dye,
      bone_meal,
    ]
  end_bricks: end_stone_bricks
  fence: oak_fence
  fence_gate: oak_fence_gate
  firework_charge: firework_star
  fireworks: firework_rocket
  fish: [cod, salmon, tropical_fish, pufferfish]
  golden_rail: powered_rail
  grass: grass_block
  grass_path: dirt_path
  hardened_clay: terracotta
  leaves: [oak_leaves, spruce_leaves, birch_leaves, jungle_leaves]
  leaves2: [acacia_leaves, dark_oak_leaves]
  lit_pumpkin: jack_o_lantern
  log: [oak_log, spruce_log, birch_log, jungle_log]
  log2: [acacia_log, dark_oak_log]
  magma: magma_block
  melon_block: melon
  mob_spawner: spawner
  monster_egg:
    [
      infested_stone,
      infested_cobblestone,
      infested_stone_bricks,
      infested_mossy_stone_bricks,
      infested_cracked_stone_bricks,
      infested_chiseled_stone_bricks,
    ]
  netherbrick: nether_brick
  noteblock: note_block
  planks: [oak_planks, spruce_planks, birch_planks, jungle_planks, acacia_planks, dark_oak_planks]
  quartz_ore: nether_quartz_ore
  record_11: music_disc_11
  record_13: music_disc_13
  record_blocks: music_disc_blocks
  record_cat: music_disc_cat
  record_chirp: music_disc_chirp
  record_far: music_disc_far
  record_mall: music_disc_mall
  record_mellohi: music_disc_mellohi
  record_stal: music_disc_stal
  record_strad: music_disc_strad
  record_wait: music_disc_wait
  record_ward: music_disc_ward
  red_flower:
    [poppy, blue_orchid, allium, azure_bluet, red_tulip, orange_tulip, white_tulip, pink_tulip, oxeye_daisy]
  red_nether_brick: red_nether_bricks
  reeds: sugar_cane
  sapling: [oak_sapling, spruce_sapling, birch_sapling, jungle_sapling, acacia_sapling, dark_oak_sapling]
  sign: oak_sign
  silver_glazed_terracotta: light_gray_glazed_terracotta
  silver_shulker_box: light_gray_shulker_box
  skull: [skeleton_skull, wither_skeleton_skull, zombie_head, player_head, creeper_head, dragon_head]
  slime: slime_block
  snow_layer: snow
  spawn_egg:
    {
      any:
        [
          chicken_spawn_egg,
          cow_spawn_egg,
          pig_spawn_egg,
          sheep_spawn_egg,
          camel_spawn_egg,
          donkey_spawn_egg,
          horse_spawn_egg,
          mule_spawn_egg,
          cat_spawn_egg,
          parrot_spawn_egg,
          wolf_spawn_egg,
          armadillo_spawn_egg,
          bat_spawn_egg,
          bee_spawn_egg,
          fox_spawn_egg,
          goat_spawn_egg,
          llama_spawn_egg,
          ocelot_spawn_egg,
          panda_spawn_egg,
          polar_bear_spawn_egg,
          rabbit_spawn_egg,
          axolotl_spawn_egg,
          cod_spawn_egg,
          dolphin_spawn_egg,
          frog_spawn_egg,
          glow_squid_spawn_egg,
          nautilus_spawn_egg,
          pufferfish_spawn_egg,
          salmon_spawn_egg,
          squid_spawn_egg,
          tadpole_spawn_egg,
          tropical_fish_spawn_egg,
          turtle_spawn_egg,
          allay_spawn_egg,
          mooshroom_spawn_egg,
          sniffer_spawn_egg,
          copper_golem_spawn_egg,
          iron_golem_spawn_egg,
          snow_golem_spawn_egg,
          trader_llama_spawn_egg,
          villager_spawn_egg,
          wandering_trader_spawn_egg,
          bogged_spawn_egg,
          camel_husk_spawn_egg,
          drowned_spawn_egg,
          husk_spawn_egg,
          parched_spawn_egg,
          skeleton_spawn_egg,
          skeleton_horse_spawn_egg,
          stray_spawn_egg,
          wither_spawn_egg,
          wither_skeleton_spawn_egg,
          zombie_spawn_egg,
          zombie_horse_spawn_egg,
          zombie_nautilus_spawn_egg,
          zombie_villager_spawn_egg,
          cave_spider_spawn_egg,
          spider_spawn_egg,
          breeze_spawn_egg,
          creaking_spawn_egg,
          creeper_spawn_egg,
          elder_guardian_spawn_egg,
          guardian_spawn_egg,
          phantom_spawn_egg,
          silverfish_spawn_egg,
          slime_spawn_egg,
          warden_spawn_egg,
          witch_spawn_egg,
          evoker_spawn_egg,
          pillager_spawn_egg,
          ravager_spawn_egg,
          vindicator_spawn_egg,
          vex_spawn_egg,
          blaze_spawn_egg,
          ghast_spawn_egg,
          happy_ghast_spawn_egg,
          hoglin_spawn_egg,
          magma_cube_spawn_egg,
          piglin_spawn_egg,
          piglin_brute_spawn_egg,
          strider_spawn_egg,
          zoglin_spawn_egg,
          zombified_piglin_spawn_egg,
          ender_dragon_spawn_egg,
          enderman_spawn_egg,
          endermite_spawn_egg,
          shulker_spawn_egg,
        ],
    }
  speckled_melon: glistering_melon_slice
  stained_glass:
    [
      white_stained_glass,
      orange_stained_glass,
      magenta_stained_glass,
      light_blue_stained_glass,
      yellow_stained_glass,
      lime_stained_glass,
      pink_stained_glass,
      gray_stained_glass,
      light_gray_stained_glass,
      cyan_stained_glass,
      purple_stained_glass,
      blue_stained_glass,
      brown_stained_glass,
      green_stained_glass,
      red_stained_glass,
      black_stained_glass,
    ]
  stained_glass_pane:
    [
      white_stained_glass_pane,
      orange_stained_glass_pane,
      magenta_stained_glass_pane,
      light_blue_stained_glass_pane,
      yellow_stained_glass_pane,
      lime_stained_glass_pane,
      pink_stained_glass_pane,
      gray_stained_glass_pane,
      light_gray_stained_glass_pane,
      cyan_stained_glass_pane,
      purple_stained_glass_pane,
      blue_stained_glass_pane,
      brown_stained_glass_pane,
      green_stained_glass_pane,
      red_stained_glass_pane,
      black_stained_glass_pane,
    ]
  stained_hardened_clay:
    [
      white_terracotta,
      orange_terracotta,
      magenta_terracotta,
      light_blue_terracotta,
      yellow_terracotta,
      lime_terracotta,
      pink_terracotta,
      gray_terracotta,
      light_gray_terracotta,
      cyan_terracotta,
      purple_terracotta,
      blue_terracotta,
      brown_terracotta,
      green_terracotta,
      red_terracotta,
      black_terracotta,
    ]
  stone_slab2: red_sandstone_slab
  stonebrick: [stone_bricks, mossy_stone_bricks, cracked_stone_bricks, chiseled_stone_bricks]
  tallgrass: [null, short_grass, fern]
  trapdoor: oak_trapdoor
  waterlily: lily_pad
  web: cobweb
  wooden_button: oak_button
  wooden_door: oak_door
  wooden_pressure_plate: oak_pressure_plate
  wooden_slab: [oak_slab, spruce_slab, birch_slab, jungle_slab, acacia_slab, dark_oak_slab]
  wool:
    [
      white_wool,
      orange_wool,
      magenta_wool,
      light_blue_wool,
      yellow_wool,
      lime_wool,
      pink_wool,
      gray_wool,
      light_gray_wool,
      cyan_wool,
      purple_wool,
      blue_wool,
      brown_wool,
      green_wool,
      red_wool,
      black_wool,
    ]
  yellow_flower: dandelion
