import { advise, type Rewrite, rewrite } from './rewrite';

const SUBJECT = '(user \\S+|group \\S+|global)';
const PERMISSION = '(?:permissions?|perms?)';
const USER_GROUPS = 'user <word> (?:parents?|groups?)';

const verb = (value: string): string => (value.toLowerCase() === 'false' ? 'deny' : 'allow');

/** LuckPerms' text is one word or is quoted, and contexts can follow it. */
function withText(subject: string, action: string, typed: string): string {
  const [, quoted, word, world] = /^(?:"([^"]*)"|([^\s"]+))(?:\s+world=(\S+))?$/i.exec(typed) ?? [];
  const text = quoted ?? word;
  if (text === undefined) advise('Put quotes around the text, or write:', `p ${subject} ${action} TEXT`);
  return `${subject}${world ? ` zone ${world}` : ''} ${action} ${text === text.trim() ? text : `"${text}"`}`;
}

/** Lines that also read as a command about a group called "create" or "list". They count if there is no such group. */
export const VERB_FIRST: readonly Rewrite[] = [
  rewrite('group (?:create|add|new) <word>', 'group $1 create'),
  rewrite('group (?:delete|remove) <word>', 'group $1 delete'),
  rewrite('group info <word>', 'group $1'),
  rewrite('group list', 'list groups'),
  rewrite('group help', 'help group'),
];

/** What follows `/p`, as LuckPerms and its forerunners have it. */
export const LUCKPERMS: readonly Rewrite[] = [
  rewrite('\\?', 'help'),
  rewrite('(?:creategroup|create group) <word>', 'group $1 create'),
  rewrite('(?:deletegroup|delete group) <word>', 'group $1 delete'),
  rewrite('(?:listgroups|groups)', 'list groups'),
  rewrite('(?:listusers|users|list players)', 'list users'),
  rewrite('(?:listtracks|tracks|list tracks)', 'track'),
  rewrite('(?:createtrack|track create) <word>', (name) =>
    advise('A track is made with its groups, from the lowest:', `p track ${name} set GROUP,GROUP`),
  ),
  rewrite('track <word> (?:append|insert|add|remove) <rest>', (name) =>
    advise('A track is set whole, from its lowest group:', `p track ${name} set GROUP,GROUP`),
  ),
  rewrite('deletetrack <word>', 'track $1 delete'),
  rewrite('track <word> info', 'track $1'),
  rewrite('(promote|demote) <word> <word>', 'user $2 $1 $3'),
  rewrite('verbose off', 'debug off'),
  rewrite('verbose(?: (?:on|record))?(?: <word>)?', (filter) => `debug ${filter || '*'}`),
  rewrite('sync', 'reload'),
  rewrite('history(?: <rest>)?', 'log $1'),
  rewrite('check <word> <rest>', 'explain $1 $2'),
  rewrite(`user <word> (?:${PERMISSION} )?(?:check|explain) <rest>`, 'explain $1 $2'),
  rewrite(`group \\S+ ${PERMISSION} check <word>`, 'search $1'),
  rewrite('player <rest>', 'user $1'),
  rewrite('(zone \\S+ )?(allow|deny) <word>(?: <rest>)?', (zone, how, word, rest) =>
    advise(
      'Start with whom the rule is for:',
      ...(rest
        ? ['user', 'group'].map((kind) => `p ${kind} ${word} ${zone}${how} ${rest}`)
        : [`p global ${zone}${how} ${word}`]),
    ),
  ),

  rewrite(`${SUBJECT} (?:meta )?info`, '$1'),
  rewrite(`${SUBJECT} editor`, 'editor'),
  rewrite(`(user|group) \\S+ help`, 'help $1'),
  rewrite(`${SUBJECT} ${PERMISSION}(?: (?:info|list))?`, '$1 perms'),
  rewrite(
    `${SUBJECT} (?:${PERMISSION} )?set <word> (true|false)(?: <rest>)?`,
    (subject, node, value, rest) => `${subject} ${verb(value)} ${node} ${rest}`,
  ),
  rewrite(`${SUBJECT} ${PERMISSION} (?:set|add) <word>((?: [^\\s=]+=\\S+)*)`, '$1 allow $2$3'),
  rewrite(
    `${SUBJECT} ${PERMISSION} settemp <word>(?: (true|false))? <rest>`,
    (subject, node, value, rest) => `${subject} ${verb(value)} ${node} for ${rest}`,
  ),
  rewrite(`${SUBJECT} (?:${PERMISSION} (?:unset|remove)|unset) <rest>`, '$1 clear $2'),
  rewrite(`${SUBJECT} ${PERMISSION} unsettemp <word>`, (subject, node) =>
    advise('This ends a temporary rule, and removes a lasting one too:', `p ${subject} clear ${node}`),
  ),
  rewrite(`${SUBJECT} ${PERMISSION} clear`, (subject) =>
    advise(
      'Rules are cleared by name. List them, then clear them:',
      `p ${subject} perms`,
      `p ${subject} clear NODE`,
    ),
  ),
  rewrite(`${SUBJECT} ${PERMISSION} (allow|deny|clear) <rest>`, '$1 $2 $3'),
  rewrite(`${SUBJECT} grant <rest>`, '$1 allow $2'),
  rewrite(`${SUBJECT} revoke <rest>`, (subject, nodes) =>
    advise(
      'Remove the rule, or forbid the node:',
      `p ${subject} clear ${nodes}`,
      `p ${subject} deny ${nodes}`,
    ),
  ),
  rewrite(`${SUBJECT} (?:meta )?(?:set|add)(prefix|suffix)(?: -?\\d+)? <rest>`, withText),
  rewrite(`${SUBJECT} meta remove(prefix|suffix)(?: -?\\d+)?`, '$1 $2 clear'),
  rewrite(`${SUBJECT} meta set <word> <rest>`, (subject, key, text) =>
    withText(subject, `value ${key}`, text),
  ),
  rewrite(`${SUBJECT} meta unset <rest>`, '$1 clear $2'),

  rewrite(`${USER_GROUPS}(?: (?:info|list))?`, 'user $1 group'),
  rewrite(`${USER_GROUPS} (add|remove|set) <rest>`, 'user $1 group $2 $3'),
  rewrite(`${USER_GROUPS} addtemp <word> <rest>`, 'user $1 group add $2 for $3'),
  rewrite(`${USER_GROUPS} removetemp <word>`, (user, group) =>
    advise('This ends a membership, whether it is temporary or not:', `p user ${user} group remove ${group}`),
  ),
  rewrite(`${USER_GROUPS} clear`, (user) =>
    advise(
      'Groups are removed by name. List them, then remove them:',
      `p user ${user} group`,
      `p user ${user} group remove GROUP,GROUP`,
    ),
  ),
  rewrite('user <word> (add|remove|set)group <rest>', 'user $1 group $2 $3'),
  rewrite('user <word> (?:group|rank|add|set) (?!(?:add|remove|set|clear)$)<word>', (user, group) =>
    advise(
      'Add a group to those that they have, or make it their only one:',
      `p user ${user} group add ${group}`,
      `p user ${user} group set ${group}`,
    ),
  ),
  rewrite('group <word> (add|remove)(?:user|member| user| member) <word>', 'user $3 group $2 $1'),
  rewrite('group <word> (add|remove) <word>', (group, how, word) =>
    advise(
      'For a player, write the first. For a node, write the second:',
      `p user ${word} group ${how} ${group}`,
      `p group ${group} ${how.toLowerCase() === 'add' ? 'allow' : 'clear'} ${word}`,
    ),
  ),
  rewrite('group <word> (?:setweight|weight|setpriority) <word>', 'group $1 priority $2'),
  rewrite('group <word> (?:listmembers|members)', 'group $1 users'),
  rewrite('group <word> parents?(?: (?:info|list))?', 'group $1 parent'),
  rewrite('group <word> inherits?(?: add)? <word>', 'group $1 parent add $2'),
  rewrite('group <word> parent set <word>', (group, parent) =>
    advise(
      'That takes two commands here:',
      `p group ${group} parent clear`,
      `p group ${group} parent add ${parent}`,
    ),
  ),
];
