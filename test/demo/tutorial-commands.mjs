// The commands of ForgeEssentials' permissions tutorial, each with a part of the answer that it should get.

const block = (name) => `fe.protection.interact.minecraft.${name}.*`;

export const GUEST_SETUP = [
  ['/p global spawn here', 'Set the spawn'],
  ['/p group members create', 'Created group members'],
  ['/p group members prefix &r[&2MEMBER&r]', '[MEMBER]'],
  ['/p group _GUESTS_ prefix &r[&2GUEST&r]', '[GUEST]'],
  ['/p group _GUESTS_ denydefault', 'keep the known ones'],
  [
    '/p group _GUESTS_ deny fe.commands.* fe.protection.break.* fe.protection.place.* fe.protection.interact.*',
    'Denied fe.protection.interact.*',
  ],
  [
    `/p group _GUESTS_ allow ${['stone_button', 'wooden_button', 'wooden_door', 'lever', 'trapdoor'].map(block).join(' ')}`,
    'trapdoor',
  ],
  ['/p user MyTestUser group set members', 'The groups of player MyTestUser: members'],
];

export const OLDER_SPELLINGS = [
  ['/p group _GUEST_ prefix [GUEST]', 'group _GUESTS_ to [GUEST]'],
  ['/p group Members prefix set &f[&2Member&f]', '[Member]'],
  ['/p group Members priority set 10', 'to 10'],
  ['/p group Members allow fe.protection.allowEdits', 'Allowed'],
  ['/p group Members allow fe.protection.allowBlockInteractions', 'Allowed'],
  ['/p group Members allow fe.protection.allowEntityInteractions', 'Allowed'],
  ['/p group Members allow fe.commands.afk', 'Allowed'],
  ['/p group Members spawn here', 'Set the spawn'],
  ['/p user MyTestUser group set Members', 'members'],
  ['/p group my_guest create', 'Created'],
  ['/p group GUESTS include add my_guest', 'includes of group _GUESTS_: my_guest'],
];
