# Ready sets of rules. A group takes one with "/p group NAME preset inherit ID".

zonewarden:user:
  fe.chat.chat: true
  fe.commands.afk: true
  fe.teleport.spawn: true
  fe.perm.test: true
  fe.perm.list.perms: true

# Can look at everything and keep order, and can change no rule.
zonewarden:staff:
  fe.chat.*: true
  fe.perm.user: true
  fe.perm.group: true
  fe.perm.list.*: true
  fe.perm.describe: true
  fe.perm.debug: true
  fe.perm.zone.list: true
  fe.perm.zone.info: true
  command.kick: true
  command.teleport: true

zonewarden:admin:
  fe.chat.*: true
  fe.perm.*: true
  fe.core.pos.*: true
  fe.protection.overrideProtection: true
  roles.manage: true
