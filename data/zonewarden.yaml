# Zonewarden's settings. They are read at start, and command-line flags override them.

# Where players connect. 127.0.0.1 is this machine only; 0.0.0.0 lets everyone in.
host: 127.0.0.1
port: 25565

# Check each player's account with Mojang. With false, anyone can join under any name.
online-mode: true

# Who is asked. Change it only for an account service of your own.
session-server: https://sessionserver.mojang.com

max-players: 100

# The answer for a node that no rule or default matches: allow (as ForgeEssentials does) or deny.
unset-nodes: allow

# More commands for players: any of plots, teleport and moderation. For example: [plots, teleport]
modules: []

# Plugins to load: paths from this folder, or packages installed in it. For example: [./kits.mjs]
plugins: []

# --- A network of servers ---

# Where the rules are kept: files, or postgres://USER:PASSWORD@HOST:PORT/DATABASE to share them with other
# gateways. ZONEWARDEN_STORAGE overrides it, and keeps the password out of this file.
storage: files

# This server's name in the database. Worlds and areas belong to it, so give each server its own.
server: main

# What players come through, if they do not connect directly: none, velocity, bungeecord or proxy-protocol.
# For velocity, put its secret in the file proxy.secret, or in ZONEWARDEN_PROXY_SECRET.
proxy: none

# The addresses that it connects from, such as [127.0.0.1, 10.0.0.0/24]. Every other connection is closed.
proxy-addresses: []

# --- The web editor ---

# Where it listens, from /p editor until its last page is closed. Port 0 picks a free one.
editor-host: 127.0.0.1
editor-port: 0

# The address that links get, if browsers reach it by another, such as https://perms.example.org.
editor-url:

# --- Your own server ---

# The command that starts it, such as: java -Xmx4G -jar server.jar nogui. It is run in this folder, without a
# shell. "zonewarden start --launch" saves it here, and "zonewarden detach" removes it.
launch:

# Or a server that you start yourself, as HOST:PORT. Nothing but the gateway may be able to reach it. With
# neither setting, the embedded world runs.
backend:

# How it learns who players are: none, session (any server from 1.16, in online mode), velocity (Paper, or Fabric
# with a proxy mod) or bungeecord (Spigot). A launched server in online mode gets session by itself. For velocity,
# put the secret in the file forwarding.secret, or in ZONEWARDEN_FORWARDING_SECRET.
forwarding: none

# For session, the port on 127.0.0.1 where a server that you start yourself asks the gateway about players.
session-port: 25585

# For session, the URL where the server looks up names and keys. Left empty, it asks Mojang.
account-services:

# Its RCON address, as HOST:PORT. Left empty, it is the backend's host and the port in server.properties.
# The password comes from ZONEWARDEN_RCON_PASSWORD, or else from server.properties.
rcon:

# --- The embedded world ---

# The version of Minecraft that players need: 1.12.2 to 1.21.4. A world keeps the version it was made with.
mc-version: 1.20.4

# The line in the server list.
motd: A Zonewarden server

# For new players: survival, creative, adventure or spectator.
game-mode: survival

# For a new world: flat or hills.
terrain: flat

# In chunks.
view-distance: 6
