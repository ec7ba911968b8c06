# What the blocks, items and entities of every supported version do. A name that changed is listed both ways.
# A test fails for one that is in no class, or in two.

# {wood}_door stands for oak_door, spruce_door and so on.
families:
  # prettier-ignore
  color: [white, orange, magenta, light_blue, yellow, lime, pink, gray, light_gray, cyan, purple, blue, brown,
    green, red, black]
  wood: [oak, spruce, birch, jungle, acacia, dark_oak, mangrove, cherry, pale_oak, bamboo, crimson, warped]
  tree: [oak, spruce, birch, jungle, acacia, dark_oak, mangrove, cherry, pale_oak]
  coral: [tube, brain, bubble, fire, horn]
  age: ['', exposed_, weathered_, oxidized_, waxed_, waxed_exposed_, waxed_weathered_, waxed_oxidized_]

# By the flag that a right click needs in a protected area. A block that is not listed needs build.
blocks:
  # They hold items, or use them up.
  containers: >-
    chest trapped_chest {age}copper_chest barrel shulker_box {color}_shulker_box silver_shulker_box furnace
    lit_furnace blast_furnace smoker brewing_stand hopper dispenser dropper crafter jukebox chiseled_bookshelf
    {wood}_shelf decorated_pot composter campfire soul_campfire vault beacon anvil chipped_anvil damaged_anvil
  switches: >-
    lever stone_button polished_blackstone_button wooden_button {wood}_button fence_gate {wood}_fence_gate
  doors: >-
    wooden_door {wood}_door iron_door {age}copper_door trapdoor {wood}_trapdoor iron_trapdoor
    {age}copper_trapdoor
  # A click changes them. A bed takes a sleeper, or blows up.
  build: >-
    bed {color}_bed respawn_anchor dragon_egg cake candle_cake {color}_candle_cake candle {color}_candle
    sweet_berry_bush cave_vines cave_vines_plant bee_nest beehive cauldron water_cauldron lava_cauldron
    powder_snow_cauldron note_block noteblock repeater powered_repeater unpowered_repeater comparator
    powered_comparator unpowered_comparator daylight_detector daylight_detector_inverted redstone_wire
    {age}copper_golem_statue moving_piston piston_extension command_block chain_command_block
    repeating_command_block structure_block jigsaw test_block test_instance_block light flower_pot
    potted_acacia_sapling potted_allium potted_azalea_bush potted_azure_bluet potted_bamboo
    potted_birch_sapling potted_blue_orchid potted_brown_mushroom potted_cactus potted_cherry_sapling
    potted_closed_eyeblossom potted_cornflower potted_crimson_fungus potted_crimson_roots potted_dandelion
    potted_dark_oak_sapling potted_dead_bush potted_fern potted_flowering_azalea_bush potted_golden_dandelion
    potted_jungle_sapling potted_lily_of_the_valley potted_mangrove_propagule potted_oak_sapling
    potted_open_eyeblossom potted_orange_tulip potted_oxeye_daisy potted_pale_oak_sapling potted_pink_tulip
    potted_poppy potted_red_mushroom potted_red_tulip potted_spruce_sapling potted_torchflower
    potted_warped_fungus potted_warped_roots potted_white_tulip potted_wither_rose
  # They answer a click, and nobody loses by it. A sign's text and a lectern's book have nodes of their own.
  open: >-
    crafting_table enchanting_table cartography_table smithing_table fletching_table grindstone stonecutter
    loom ender_chest bell lectern sign standing_sign wall_sign {wood}_sign {wood}_wall_sign
    {wood}_hanging_sign {wood}_wall_hanging_sign redstone_ore lit_redstone_ore deepslate_redstone_ore
  # They ignore a click. What a tool does to one is judged by the tool.
  inert: >-
    {age}chiseled_copper {age}copper_bars {age}copper_bulb {age}copper_chain {age}copper_grate
    {age}copper_lantern {age}cut_copper {age}cut_copper_slab {age}cut_copper_stairs {age}lightning_rod
    {color}_banner {color}_carpet {color}_concrete {color}_concrete_powder {color}_glazed_terracotta
    {color}_stained_glass {color}_stained_glass_pane {color}_terracotta {color}_wall_banner {color}_wool
    {coral}_coral {coral}_coral_block {coral}_coral_fan {coral}_coral_wall_fan {tree}_leaves {tree}_log
    {tree}_wood {wood}_fence {wood}_planks {wood}_pressure_plate {wood}_slab {wood}_stairs acacia_sapling
    activator_rail air allium amethyst_block amethyst_cluster ancient_debris andesite andesite_slab
    andesite_stairs andesite_wall attached_melon_stem attached_pumpkin_stem azalea azalea_leaves azure_bluet
    bamboo bamboo_block bamboo_mosaic bamboo_mosaic_slab bamboo_mosaic_stairs bamboo_sapling barrier basalt
    bedrock beetroots big_dripleaf big_dripleaf_stem birch_sapling blackstone blackstone_slab
    blackstone_stairs blackstone_wall blue_ice blue_orchid bone_block bookshelf brick_block brick_slab
    brick_stairs brick_wall bricks brown_mushroom brown_mushroom_block bubble_column budding_amethyst bush
    cactus cactus_flower calcite calibrated_sculk_sensor carpet carrots carved_pumpkin cave_air chain
    cherry_sapling chiseled_cinnabar chiseled_deepslate chiseled_nether_bricks chiseled_polished_blackstone
    chiseled_quartz_block chiseled_red_sandstone chiseled_resin_bricks chiseled_sandstone
    chiseled_stone_bricks chiseled_sulfur chiseled_tuff chiseled_tuff_bricks chorus_flower chorus_plant
    cinnabar cinnabar_brick_slab cinnabar_brick_stairs cinnabar_brick_wall cinnabar_bricks cinnabar_slab
    cinnabar_stairs cinnabar_wall clay closed_eyeblossom coal_block coal_ore coarse_dirt cobbled_deepslate
    cobbled_deepslate_slab cobbled_deepslate_stairs cobbled_deepslate_wall cobblestone cobblestone_slab
    cobblestone_stairs cobblestone_wall cobweb cocoa concrete concrete_powder conduit copper_block copper_ore
    copper_torch copper_wall_torch cornflower cracked_deepslate_bricks cracked_deepslate_tiles
    cracked_nether_bricks cracked_polished_blackstone_bricks cracked_stone_bricks creaking_heart creeper_head
    creeper_wall_head crimson_fungus crimson_hyphae crimson_nylium crimson_roots crimson_stem crying_obsidian
    cut_red_sandstone cut_red_sandstone_slab cut_sandstone cut_sandstone_slab dandelion dark_oak_sapling
    dark_prismarine dark_prismarine_slab dark_prismarine_stairs dead_{coral}_coral dead_{coral}_coral_block
    dead_{coral}_coral_fan dead_{coral}_coral_wall_fan dead_bush deadbush deepslate deepslate_brick_slab
    deepslate_brick_stairs deepslate_brick_wall deepslate_bricks deepslate_coal_ore deepslate_copper_ore
    deepslate_diamond_ore deepslate_emerald_ore deepslate_gold_ore deepslate_iron_ore deepslate_lapis_ore
    deepslate_tile_slab deepslate_tile_stairs deepslate_tile_wall deepslate_tiles detector_rail diamond_block
    diamond_ore diorite diorite_slab diorite_stairs diorite_wall dirt dirt_path double_plant double_stone_slab
    double_stone_slab2 double_wooden_slab dragon_head dragon_wall_head dried_ghast dried_kelp_block
    dripstone_block emerald_block emerald_ore end_bricks end_gateway end_portal end_portal_frame end_rod
    end_stone end_stone_brick_slab end_stone_brick_stairs end_stone_brick_wall end_stone_bricks exposed_copper
    farmland fence fern fire firefly_bush flowering_azalea flowering_azalea_leaves flowing_lava flowing_water
    frogspawn frosted_ice gilded_blackstone glass glass_pane glow_lichen glowstone gold_block gold_ore
    golden_dandelion golden_rail granite granite_slab granite_stairs granite_wall grass grass_block grass_path
    gravel hanging_roots hardened_clay hay_block heavy_core heavy_weighted_pressure_plate honey_block
    honeycomb_block ice infested_chiseled_stone_bricks infested_cobblestone infested_cracked_stone_bricks
    infested_deepslate infested_mossy_stone_bricks infested_stone infested_stone_bricks iron_bars iron_block
    iron_chain iron_ore jack_o_lantern jungle_sapling kelp kelp_plant ladder lantern lapis_block lapis_ore
    large_amethyst_bud large_fern lava leaf_litter leaves leaves2 light_weighted_pressure_plate lilac
    lily_of_the_valley lily_pad lit_pumpkin lit_redstone_lamp lodestone log log2 magma magma_block
    mangrove_propagule mangrove_roots medium_amethyst_bud melon melon_block melon_stem mob_spawner monster_egg
    moss_block moss_carpet mossy_cobblestone mossy_cobblestone_slab mossy_cobblestone_stairs
    mossy_cobblestone_wall mossy_stone_brick_slab mossy_stone_brick_stairs mossy_stone_brick_wall
    mossy_stone_bricks mud mud_brick_slab mud_brick_stairs mud_brick_wall mud_bricks muddy_mangrove_roots
    mushroom_stem mycelium nether_brick nether_brick_fence nether_brick_slab nether_brick_stairs
    nether_brick_wall nether_bricks nether_gold_ore nether_portal nether_quartz_ore nether_sprouts nether_wart
    nether_wart_block netherite_block netherrack oak_sapling observer obsidian ochre_froglight open_eyeblossom
    orange_tulip oxeye_daisy oxidized_copper packed_ice packed_mud pale_hanging_moss pale_moss_block
    pale_moss_carpet pale_oak_sapling pearlescent_froglight peony petrified_oak_slab piglin_head
    piglin_wall_head pink_petals pink_tulip piston piston_head pitcher_crop pitcher_plant planks player_head
    player_wall_head podzol pointed_dripstone polished_andesite polished_andesite_slab
    polished_andesite_stairs polished_basalt polished_blackstone polished_blackstone_brick_slab
    polished_blackstone_brick_stairs polished_blackstone_brick_wall polished_blackstone_bricks
    polished_blackstone_pressure_plate polished_blackstone_slab polished_blackstone_stairs
    polished_blackstone_wall polished_cinnabar polished_cinnabar_slab polished_cinnabar_stairs
    polished_cinnabar_wall polished_deepslate polished_deepslate_slab polished_deepslate_stairs
    polished_deepslate_wall polished_diorite polished_diorite_slab polished_diorite_stairs polished_granite
    polished_granite_slab polished_granite_stairs polished_sulfur polished_sulfur_slab polished_sulfur_stairs
    polished_sulfur_wall polished_tuff polished_tuff_slab polished_tuff_stairs polished_tuff_wall poppy portal
    potatoes potent_sulfur powder_snow powered_rail prismarine prismarine_brick_slab prismarine_brick_stairs
    prismarine_bricks prismarine_slab prismarine_stairs prismarine_wall pumpkin pumpkin_stem purpur_block
    purpur_double_slab purpur_pillar purpur_slab purpur_stairs quartz_block quartz_bricks quartz_ore
    quartz_pillar quartz_slab quartz_stairs rail raw_copper_block raw_gold_block raw_iron_block red_flower
    red_mushroom red_mushroom_block red_nether_brick red_nether_brick_slab red_nether_brick_stairs
    red_nether_brick_wall red_nether_bricks red_sand red_sandstone red_sandstone_slab red_sandstone_stairs
    red_sandstone_wall red_tulip redstone_block redstone_lamp redstone_torch redstone_wall_torch reeds
    reinforced_deepslate resin_block resin_brick_slab resin_brick_stairs resin_brick_wall resin_bricks
    resin_clump rooted_dirt rose_bush sand sandstone sandstone_slab sandstone_stairs sandstone_wall sapling
    scaffolding sculk sculk_catalyst sculk_sensor sculk_shrieker sculk_vein sea_lantern sea_pickle seagrass
    short_dry_grass short_grass shroomlight skeleton_skull skeleton_wall_skull skull slime slime_block
    small_amethyst_bud small_dripleaf smooth_basalt smooth_quartz smooth_quartz_slab smooth_quartz_stairs
    smooth_red_sandstone smooth_red_sandstone_slab smooth_red_sandstone_stairs smooth_sandstone
    smooth_sandstone_slab smooth_sandstone_stairs smooth_stone smooth_stone_slab sniffer_egg snow snow_block
    snow_layer soul_fire soul_lantern soul_sand soul_soil soul_torch soul_wall_torch spawner sponge
    spore_blossom spruce_sapling stained_glass stained_glass_pane stained_hardened_clay standing_banner
    sticky_piston stone stone_brick_slab stone_brick_stairs stone_brick_wall stone_bricks stone_pressure_plate
    stone_slab stone_slab2 stone_stairs stonebrick stripped_{tree}_log stripped_{tree}_wood
    stripped_bamboo_block stripped_crimson_hyphae stripped_crimson_stem stripped_warped_hyphae
    stripped_warped_stem structure_void sugar_cane sulfur sulfur_brick_slab sulfur_brick_stairs
    sulfur_brick_wall sulfur_bricks sulfur_slab sulfur_spike sulfur_stairs sulfur_wall sunflower
    suspicious_gravel suspicious_sand tall_dry_grass tall_grass tall_seagrass tallgrass target terracotta
    tinted_glass tnt torch torchflower torchflower_crop trial_spawner tripwire tripwire_hook tuff
    tuff_brick_slab tuff_brick_stairs tuff_brick_wall tuff_bricks tuff_slab tuff_stairs tuff_wall turtle_egg
    twisting_vines twisting_vines_plant unlit_redstone_torch verdant_froglight vine void_air wall_banner
    wall_torch warped_fungus warped_hyphae warped_nylium warped_roots warped_stem warped_wart_block water
    waterlily waxed_copper_block waxed_exposed_copper waxed_oxidized_copper waxed_weathered_copper
    weathered_copper web weeping_vines weeping_vines_plant wet_sponge wheat white_tulip wildflowers
    wither_rose wither_skeleton_skull wither_skeleton_wall_skull wooden_pressure_plate wooden_slab wool
    yellow_flower zombie_head zombie_wall_head

entities:
  animals: >-
    allay armadillo axolotl bat bee camel camel_husk cat chicken cod copper_golem cow dolphin fox frog
    glow_squid goat happy_ghast horse iron_golem mooshroom nautilus ocelot panda parrot pig polar_bear
    pufferfish rabbit salmon sheep skeleton_horse sniffer snow_golem snowman squid strider sulfur_cube tadpole
    tropical_fish turtle villager_golem wolf zombie_horse zombie_nautilus
  # They can carry a chest, which a rider can open.
  packAnimals: >-
    donkey llama mule trader_llama
  traders: >-
    villager wandering_trader
  monsters: >-
    blaze bogged breeze cave_spider creaking creaking_transient creeper drowned elder_guardian ender_dragon
    enderman endermite evocation_illager evoker ghast giant guardian hoglin husk illusion_illager illusioner
    magma_cube parched phantom piglin piglin_brute pillager ravager shulker silverfish skeleton slime spider
    stray vex vindication_illager vindicator warden witch wither wither_skeleton zoglin zombie zombie_pigman
    zombie_villager zombified_piglin
  # Built things: hitting one breaks it.
  fixtures: >-
    armor_stand mannequin item_frame glow_item_frame painting leash_knot end_crystal ender_crystal boat
    {tree}_boat bamboo_raft minecart furnace_minecart tnt_minecart spawner_minecart command_block_minecart
    commandblock_minecart
  # Fixtures that a click opens.
  cargoCarts: >-
    chest_minecart hopper_minecart
  # Fixtures that a click boards or opens.
  cargoBoats: >-
    chest_boat {tree}_chest_boat bamboo_chest_raft
  # Players, who have the pvp node, and what cannot be hurt or handled.
  others: >-
    player area_effect_cloud arrow block_display breeze_wind_charge dragon_fireball egg ender_pearl
    evocation_fangs evoker_fangs experience_bottle experience_orb eye_of_ender eye_of_ender_signal
    falling_block fireball firework_rocket fireworks_rocket fishing_bobber interaction item item_display
    lightning_bolt lingering_potion llama_spit marker ominous_item_spawner potion shulker_bullet
    small_fireball snowball spectral_arrow splash_potion text_display tnt trident wind_charge wither_skull
    xp_bottle xp_orb

# An item that is not listed here places the block of its own name, or the one under placedBlocks.
items:
  # A click on a block leaves an entity there.
  fixtures: >-
    armor_stand item_frame glow_item_frame painting end_crystal minecart chest_minecart furnace_minecart
    hopper_minecart tnt_minecart command_block_minecart
  boats: >-
    boat {tree}_boat {tree}_chest_boat bamboo_raft bamboo_chest_raft
  spawnEggs: >-
    allay_spawn_egg armadillo_spawn_egg axolotl_spawn_egg bat_spawn_egg bee_spawn_egg blaze_spawn_egg
    bogged_spawn_egg breeze_spawn_egg camel_husk_spawn_egg camel_spawn_egg cat_spawn_egg cave_spider_spawn_egg
    chicken_spawn_egg cod_spawn_egg copper_golem_spawn_egg cow_spawn_egg creaking_spawn_egg creeper_spawn_egg
    dolphin_spawn_egg donkey_spawn_egg drowned_spawn_egg elder_guardian_spawn_egg ender_dragon_spawn_egg
    enderman_spawn_egg endermite_spawn_egg evoker_spawn_egg fox_spawn_egg frog_spawn_egg ghast_spawn_egg
    glow_squid_spawn_egg goat_spawn_egg guardian_spawn_egg happy_ghast_spawn_egg hoglin_spawn_egg
    horse_spawn_egg husk_spawn_egg iron_golem_spawn_egg llama_spawn_egg magma_cube_spawn_egg
    mooshroom_spawn_egg mule_spawn_egg nautilus_spawn_egg ocelot_spawn_egg panda_spawn_egg parched_spawn_egg
    parrot_spawn_egg phantom_spawn_egg pig_spawn_egg piglin_brute_spawn_egg piglin_spawn_egg
    pillager_spawn_egg polar_bear_spawn_egg pufferfish_spawn_egg rabbit_spawn_egg ravager_spawn_egg
    salmon_spawn_egg sheep_spawn_egg shulker_spawn_egg silverfish_spawn_egg skeleton_horse_spawn_egg
    skeleton_spawn_egg slime_spawn_egg sniffer_spawn_egg snow_golem_spawn_egg spawn_egg spider_spawn_egg
    squid_spawn_egg stray_spawn_egg strider_spawn_egg sulfur_cube_spawn_egg tadpole_spawn_egg
    trader_llama_spawn_egg tropical_fish_spawn_egg turtle_spawn_egg vex_spawn_egg villager_spawn_egg
    vindicator_spawn_egg wandering_trader_spawn_egg warden_spawn_egg witch_spawn_egg wither_skeleton_spawn_egg
    wither_spawn_egg wolf_spawn_egg zoglin_spawn_egg zombie_horse_spawn_egg zombie_nautilus_spawn_egg
    zombie_pigman_spawn_egg zombie_spawn_egg zombie_villager_spawn_egg zombified_piglin_spawn_egg
  emptyBuckets: >-
    bucket
  lavaBuckets: >-
    lava_bucket
  # A bucket with a creature in it counts as one.
  waterBuckets: >-
    water_bucket axolotl_bucket cod_bucket pufferfish_bucket salmon_bucket tadpole_bucket tropical_fish_bucket
    sulfur_cube_bucket
  lighters: >-
    flint_and_steel fire_charge
  pearls: >-
    ender_pearl
  chorusFruits: >-
    chorus_fruit
  # These, down to the debug stick, change the block that they are used on.
  axes: >-
    copper_axe diamond_axe golden_axe iron_axe netherite_axe stone_axe wooden_axe
  hoes: >-
    copper_hoe diamond_hoe golden_hoe iron_hoe netherite_hoe stone_hoe wooden_hoe
  shovels: >-
    copper_shovel diamond_shovel golden_shovel iron_shovel netherite_shovel stone_shovel wooden_shovel
  shears: >-
    shears
  brushes: >-
    brush
  wax: >-
    honeycomb
  eyes: >-
    ender_eye
  potions: >-
    potion
  fertilizers: >-
    bone_meal
  debugSticks: >-
    debug_stick
  leads: >-
    lead
  nameTags: >-
    name_tag
  swords: >-
    copper_sword diamond_sword golden_sword iron_sword netherite_sword stone_sword wooden_sword
  # For a lectern.
  books: >-
    writable_book written_book
  # For a sign.
  inks: >-
    {color}_dye rose_red cactus_green dandelion_yellow ink_sac glow_ink_sac
  discs: >-
    music_disc_11 music_disc_13 music_disc_5 music_disc_blocks music_disc_bounce music_disc_cat
    music_disc_chirp music_disc_creator music_disc_creator_music_box music_disc_far music_disc_lava_chicken
    music_disc_mall music_disc_mellohi music_disc_otherside music_disc_pigstep music_disc_precipice
    music_disc_relic music_disc_stal music_disc_strad music_disc_tears music_disc_wait music_disc_ward
    record_11 record_13 record_blocks record_cat record_chirp record_far record_mall record_mellohi
    record_stal record_strad record_wait record_ward
  # They change no block by themselves.
  plain: >-
    {color}_bundle {color}_harness air amethyst_shard angler_pottery_sherd apple archer_pottery_sherd
    armadillo_scute arms_up_pottery_sherd arrow baked_potato beef beetroot beetroot_soup blade_pottery_sherd
    blaze_powder blaze_rod blue_egg bolt_armor_trim_smithing_template bone book
    bordure_indented_banner_pattern bow bowl bread breeze_rod brewer_pottery_sherd brick brown_egg bundle
    burn_pottery_sherd carrot_on_a_stick chainmail_boots chainmail_chestplate chainmail_helmet
    chainmail_leggings charcoal chicken chorus_fruit_popped clay_ball clock coal
    coast_armor_trim_smithing_template cod compass cooked_beef cooked_chicken cooked_cod cooked_fish
    cooked_mutton cooked_porkchop cooked_rabbit cooked_salmon cookie copper_boots copper_chestplate
    copper_helmet copper_horse_armor copper_ingot copper_leggings copper_nautilus_armor copper_nugget
    copper_pickaxe copper_spear creeper_banner_pattern crossbow danger_pottery_sherd diamond diamond_boots
    diamond_chestplate diamond_helmet diamond_horse_armor diamond_leggings diamond_nautilus_armor
    diamond_pickaxe diamond_spear disc_fragment_5 dragon_breath dried_kelp dune_armor_trim_smithing_template
    dye echo_shard egg elytra emerald enchanted_book enchanted_golden_apple experience_bottle
    explorer_pottery_sherd eye_armor_trim_smithing_template feather fermented_spider_eye
    field_masoned_banner_pattern filled_map firework_charge firework_rocket firework_star fireworks fish
    fishing_rod flint flow_armor_trim_smithing_template flow_banner_pattern flow_pottery_sherd
    flower_banner_pattern friend_pottery_sherd ghast_tear glass_bottle glistering_melon_slice
    globe_banner_pattern glowstone_dust goat_horn gold_ingot gold_nugget golden_apple golden_boots
    golden_carrot golden_chestplate golden_helmet golden_horse_armor golden_leggings golden_nautilus_armor
    golden_pickaxe golden_spear gunpowder guster_banner_pattern guster_pottery_sherd heart_of_the_sea
    heart_pottery_sherd heartbreak_pottery_sherd honey_bottle host_armor_trim_smithing_template
    howl_pottery_sherd iron_boots iron_chestplate iron_helmet iron_horse_armor iron_ingot iron_leggings
    iron_nautilus_armor iron_nugget iron_pickaxe iron_spear knowledge_book lapis_lazuli leather leather_boots
    leather_chestplate leather_helmet leather_horse_armor leather_leggings lingering_potion mace magma_cream
    map melon melon_slice milk_bucket miner_pottery_sherd mojang_banner_pattern mourner_pottery_sherd
    mushroom_stew mutton nautilus_shell nether_brick nether_star netherbrick netherite_boots
    netherite_chestplate netherite_helmet netherite_horse_armor netherite_ingot netherite_leggings
    netherite_nautilus_armor netherite_pickaxe netherite_scrap netherite_spear
    netherite_upgrade_smithing_template ominous_bottle ominous_trial_key paper phantom_membrane
    piglin_banner_pattern plenty_pottery_sherd poisonous_potato popped_chorus_fruit porkchop
    pottery_shard_archer pottery_shard_arms_up pottery_shard_prize pottery_shard_skull prismarine_crystals
    prismarine_shard prize_pottery_sherd pufferfish pumpkin_pie quartz rabbit rabbit_foot rabbit_hide
    rabbit_stew raiser_armor_trim_smithing_template raw_copper raw_gold raw_iron recovery_compass resin_brick
    rib_armor_trim_smithing_template rotten_flesh saddle salmon scrape_pottery_sherd scute
    sentry_armor_trim_smithing_template shaper_armor_trim_smithing_template sheaf_pottery_sherd
    shelter_pottery_sherd shield shulker_shell silence_armor_trim_smithing_template skull_banner_pattern
    skull_pottery_sherd slime_ball snort_pottery_sherd snout_armor_trim_smithing_template snowball
    speckled_melon spectral_arrow spider_eye spire_armor_trim_smithing_template splash_potion spyglass stick
    stone_pickaxe stone_spear sugar suspicious_stew tide_armor_trim_smithing_template tipped_arrow
    totem_of_undying trial_key trident tropical_fish turtle_helmet turtle_scute
    vex_armor_trim_smithing_template ward_armor_trim_smithing_template warped_fungus_on_a_stick
    wayfinder_armor_trim_smithing_template wheat wild_armor_trim_smithing_template wind_charge wolf_armor
    wooden_pickaxe wooden_spear

placedBlocks:
  redstone: redstone_wire
  string: tripwire
  wheat_seeds: wheat
  beetroot_seeds: beetroots
  pumpkin_seeds: pumpkin_stem
  melon_seeds: melon_stem
  torchflower_seeds: torchflower_crop
  pitcher_pod: pitcher_crop
  carrot: carrots
  potato: potatoes
  cocoa_beans: cocoa
  sweet_berries: sweet_berry_bush
  glow_berries: cave_vines
  powder_snow_bucket: powder_snow
  sign: standing_sign
  banner: standing_banner
  repeater: unpowered_repeater
  comparator: unpowered_comparator
  silver_shulker_box: light_gray_shulker_box
  silver_glazed_terracotta: light_gray_glazed_terracotta

# A block can have any number of these.
traits:
  air: >-
    air cave_air void_air
  water: >-
    water flowing_water bubble_column
  lava: >-
    lava flowing_lava
  beds: >-
    bed {color}_bed
  signs: >-
    sign standing_sign wall_sign {wood}_sign {wood}_wall_sign {wood}_hanging_sign {wood}_wall_hanging_sign
  chests: >-
    chest trapped_chest
  # Each joins one of any age.
  copperChests: >-
    {age}copper_chest
  shelves: >-
    {wood}_shelf
  # A plain click always goes to one of these, and never to the item in the hand.
  takesClick: >-
    wooden_door {wood}_door {age}copper_door trapdoor {wood}_trapdoor {age}copper_trapdoor lever stone_button
    polished_blackstone_button wooden_button {wood}_button fence_gate {wood}_fence_gate chest trapped_chest
    {age}copper_chest ender_chest barrel shulker_box {color}_shulker_box furnace lit_furnace blast_furnace
    smoker brewing_stand hopper dispenser dropper crafter beacon anvil chipped_anvil damaged_anvil
    crafting_table enchanting_table cartography_table smithing_table grindstone stonecutter loom bed
    {color}_bed
  # These answer only to the items that reactions, below, gives them.
  needsItem: >-
    bee_nest beehive cauldron water_cauldron lava_cauldron powder_snow_cauldron campfire soul_campfire vault
    iron_door iron_trapdoor
  # Containers that no hopper fills or empties.
  closedToHoppers: >-
    beacon anvil chipped_anvil damaged_anvil campfire soul_campfire vault
  # A block placed against one of these takes its cell, not the next one.
  replaceable: >-
    air cave_air void_air water flowing_water lava flowing_lava bubble_column fire soul_fire snow snow_layer
    light structure_void tallgrass short_grass tall_grass short_dry_grass tall_dry_grass fern large_fern
    double_plant bush deadbush dead_bush seagrass tall_seagrass vine glow_lichen resin_clump leaf_litter
    crimson_roots warped_roots hanging_roots nether_sprouts
  # More of the same goes in the same cell. So does a slab, which is known by its state from 1.13.
  piling: >-
    candle {color}_candle sea_pickle turtle_egg
  oldSlabs: >-
    stone_slab stone_slab2 wooden_slab purpur_slab
  tall: >-
    wooden_door {wood}_door iron_door {age}copper_door double_plant sunflower lilac rose_bush peony tall_grass
    large_fern small_dripleaf pitcher_plant
  # Placed on the water that the player aims at.
  floating: >-
    lily_pad waterlily frogspawn
  # Planted from a food, which is eaten where it cannot be planted.
  edible: >-
    carrots potatoes sweet_berry_bush cave_vines
  # Bone meal spreads it over the ground nearby.
  moss: >-
    moss_block pale_moss_block
  # Fire spreads to them.
  burns: >-
    {tree}_planks {tree}_slab {tree}_stairs {tree}_fence {tree}_fence_gate {tree}_log {tree}_wood
    {tree}_leaves {tree}_shelf stripped_{tree}_log stripped_{tree}_wood {color}_wool {color}_carpet bamboo
    bamboo_block stripped_bamboo_block bamboo_planks bamboo_slab bamboo_stairs bamboo_fence bamboo_fence_gate
    bamboo_shelf bamboo_mosaic bamboo_mosaic_slab bamboo_mosaic_stairs planks wooden_slab double_wooden_slab
    fence fence_gate log log2 leaves leaves2 wool carpet tallgrass double_plant deadbush red_flower
    yellow_flower mangrove_roots azalea flowering_azalea azalea_leaves flowering_azalea_leaves bookshelf
    lectern composter beehive bee_nest tnt target coal_block hay_block dried_kelp_block scaffolding vine
    cave_vines cave_vines_plant glow_lichen hanging_roots spore_blossom big_dripleaf big_dripleaf_stem
    small_dripleaf sweet_berry_bush grass short_grass tall_grass short_dry_grass tall_dry_grass fern
    large_fern bush dead_bush firefly_bush leaf_litter pale_moss_block pale_moss_carpet pale_hanging_moss
    sunflower lilac rose_bush peony dandelion golden_dandelion poppy blue_orchid allium azure_bluet red_tulip
    orange_tulip white_tulip pink_tulip oxeye_daisy cornflower lily_of_the_valley wither_rose torchflower
    pitcher_plant pink_petals wildflowers cactus_flower open_eyeblossom closed_eyeblossom
  # No liquid gets through them. Nor does it through a whole cube, or a solid block that can be waterlogged.
  dams: >-
    farmland grass_path dirt_path soul_sand mud honey_block wooden_door {wood}_door iron_door {age}copper_door
    fence_gate {wood}_fence_gate fence {wood}_fence nether_brick_fence cobblestone_wall glass_pane
    stained_glass_pane iron_bars chest trapped_chest stone_slab stone_slab2 wooden_slab purpur_slab
    {wood}_stairs stone_stairs brick_stairs stone_brick_stairs sandstone_stairs quartz_stairs
  # They always stand in water.
  soaked: >-
    kelp kelp_plant seagrass tall_seagrass
  # No piston moves them.
  immovable: >-
    bedrock barrier obsidian crying_obsidian respawn_anchor reinforced_deepslate end_portal_frame
    enchanting_table ender_chest chest trapped_chest barrel furnace lit_furnace blast_furnace smoker hopper
    dispenser dropper beacon jukebox spawner mob_spawner
  # They drag their neighbours along.
  sticky: >-
    slime slime_block honey_block
  pistons: >-
    piston sticky_piston
  # They have a collision box, and something that falls can get past them all the same.
  givesWay: >-
    scaffolding powder_snow big_dripleaf
  # Breaking one leaves water.
  melts: >-
    ice frosted_ice
  witherHeads: >-
    wither_skeleton_skull skull
  witherBodies: >-
    soul_sand soul_soil

# What sets a hazard going: blocks, the items that place them, and entities. How far each class reaches is in
# src/permissions/zones/hazard-table.ts.
hazards:
  tnt: >-
    tnt
  tntCart: >-
    tnt_minecart
  crystal: >-
    end_crystal ender_crystal
  bed: >-
    bed {color}_bed
  anchor: >-
    respawn_anchor
  # It may be a charged one.
  creeper: >-
    creeper
  # Before 1.13, all eggs are one item.
  creeperEgg: >-
    creeper_spawn_egg spawn_egg
  ghastEgg: >-
    ghast_spawn_egg
  witherEgg: >-
    wither_spawn_egg
  witherSkull: >-
    wither_skeleton_skull skull
  water: >-
    water ice frosted_ice water_bucket axolotl_bucket cod_bucket pufferfish_bucket salmon_bucket
    tadpole_bucket tropical_fish_bucket
  lava: >-
    lava lava_bucket
  fire: >-
    fire flint_and_steel fire_charge
  piston: >-
    piston sticky_piston
  falling: >-
    sand red_sand gravel suspicious_sand suspicious_gravel concrete_powder {color}_concrete_powder anvil
    chipped_anvil damaged_anvil dragon_egg pointed_dripstone
  dispenser: >-
    dispenser
  dropper: >-
    dropper crafter

# What flies from the hand. Speed is in blocks a tick; each tick multiplies it by drag, and takes gravity off.
#   drawn: leaves when the button is let go; "weakest" is its speed after the shortest draw
#   lift: degrees above the aim;  fan: degrees to each side, with Multishot;  burst: blocks around where it lands
#   works: its burst works doors and switches
projectiles:
  bow: { speed: 3, drag: 0.99, gravity: 0.05, drawn: true, weakest: 0.3 }
  crossbow: { speed: 3.15, drag: 0.99, gravity: 0.05, fan: 10 }
  trident: { speed: 2.5, drag: 0.99, gravity: 0.05, drawn: true }
  fishing_rod: { speed: 1.1, drag: 0.92, gravity: 0.03 }
  snowball: &thrown { speed: 1.5, drag: 0.99, gravity: 0.03 }
  egg: *thrown
  blue_egg: *thrown
  brown_egg: *thrown
  splash_potion: &potion { speed: 0.5, drag: 0.99, gravity: 0.05, lift: 20, burst: 4 }
  lingering_potion: *potion
  wind_charge: { speed: 1.5, drag: 1, gravity: 0, burst: 2.4, works: true }

# Which items do something to which blocks. {axes} stands for that class of items.
# A tool on any other block is still judged, but refused without a message.
reactions:
  - items: '{axes}'
    blocks: >-
      {tree}_log {tree}_wood crimson_stem crimson_hyphae warped_stem warped_hyphae bamboo_block
  - items: '{axes} {wax}'
    blocks: >-
      copper_block exposed_copper weathered_copper oxidized_copper waxed_copper_block waxed_exposed_copper
      waxed_weathered_copper waxed_oxidized_copper {age}chiseled_copper {age}copper_bars {age}copper_bulb
      {age}copper_chain {age}copper_chest {age}copper_door {age}copper_golem_statue {age}copper_grate
      {age}copper_lantern {age}copper_trapdoor {age}cut_copper {age}cut_copper_slab {age}cut_copper_stairs
      {age}lightning_rod
  - items: '{hoes} {shovels}'
    blocks: grass grass_block dirt coarse_dirt rooted_dirt
  - items: '{hoes}'
    blocks: grass_path dirt_path
  - items: '{shovels}'
    blocks: podzol mycelium campfire soul_campfire
  - items: '{shears}'
    blocks: pumpkin kelp cave_vines twisting_vines weeping_vines
  - items: '{shears} glass_bottle'
    blocks: bee_nest beehive
  - items: '{brushes}'
    blocks: suspicious_sand suspicious_gravel
  - items: '{eyes}'
    blocks: end_portal_frame
  - items: '{leads}'
    blocks: fence {wood}_fence nether_brick_fence
  - items: '{spawnEggs}'
    blocks: spawner mob_spawner trial_spawner
  - items: '{discs}'
    blocks: jukebox
  - items: trial_key ominous_trial_key
    blocks: vault
  - items: beef chicken cod kelp mutton porkchop potato rabbit salmon
    blocks: campfire soul_campfire
  - items: >-
      bucket water_bucket lava_bucket powder_snow_bucket glass_bottle potion banner {color}_banner
      {color}_shulker_box leather_helmet leather_chestplate leather_leggings leather_boots leather_horse_armor
      wolf_armor
    blocks: cauldron water_cauldron lava_cauldron powder_snow_cauldron
  - items: carrot potato
    blocks: farmland
  - items: sweet_berries
    blocks: >-
      farmland grass_block dirt coarse_dirt rooted_dirt podzol mycelium moss_block pale_moss_block mud
      muddy_mangrove_roots

# Placing one of the items can use up those blocks, as far as so many steps through them.
consumes:
  - items: sponge
    blocks: water flowing_water bubble_column kelp kelp_plant seagrass tall_seagrass
    steps: 7
  # Golems and the wither.
  - items: pumpkin lit_pumpkin carved_pumpkin jack_o_lantern
    blocks: iron_block snow snow_block
    steps: 2
  - items: carved_pumpkin jack_o_lantern
    blocks: >-
      copper_block exposed_copper weathered_copper oxidized_copper waxed_copper_block waxed_exposed_copper
      waxed_weathered_copper waxed_oxidized_copper
    steps: 1
  - items: skull wither_skeleton_skull
    blocks: soul_sand soul_soil
    steps: 3
