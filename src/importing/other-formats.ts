// Formats that can be told, and not imported. Each gets the way on.

const EXPORT = 'Run "/lp export NAME" on the old server, and import the NAME.json.gz that it writes.';
const MIGRATE = `Move it into LuckPerms with LuckPerms' migration plugin. Then run "/lp export NAME", and import the NAME.json.gz that it writes.`;
const REDRAW = 'Make each of its areas with "/area define", "/area protect" and "/area owner".';
const RETYPE = 'Make its groups with "/p group NAME create" and "/p group NAME allow".';

interface Format {
  readonly name: string;
  readonly advice: string;
  /** Of the whole path, with `/` between its parts. */
  readonly path?: RegExp;
  /** Of the file's start, each byte as a character. */
  readonly content?: RegExp;
}

/** The first that fits is meant. */
const FORMATS: readonly Format[] = [
  { name: "LuckPerms' H2 database", advice: EXPORT, path: /\/luckperms-h2[^/]*\.db$/i },
  { name: "LuckPerms' SQLite database", advice: EXPORT, path: /\/luckperms-sqlite\.db$/i },
  { name: "LuckPerms' HOCON or TOML storage", advice: EXPORT, path: /\/(hocon|toml)-storage(\/|$)/ },
  {
    name: 'a list of commands from LuckPerms 4',
    advice: `Update LuckPerms. ${EXPORT}`,
    content: /^\/(lp|luckperms) creategroup /m,
  },
  {
    name: "LuckPerms' settings",
    advice: 'Give the LuckPerms folder itself.',
    content: /^storage-method ?[:=]/m,
  },
  {
    name: "WorldGuard's settings",
    advice: 'Give each worlds/NAME/regions.yml.',
    path: /\/WorldGuard\/(.*\/)?config\.yml$/i,
  },
  {
    name: "GroupManager's data",
    advice: MIGRATE,
    path: /\/GroupManager(\/|$)/i,
    content: /^\s+(subgroups:|['"]?g:[\w-]+['"]?:\s*$)|^ +info:\s*\n +(prefix|suffix|build):/m,
  },
  { name: "bPermissions' data", advice: MIGRATE, path: /\/bPermissions(\/|$)/i },
  { name: "zPermissions' data", advice: MIGRATE, path: /\/zPermissions(\/|$)/i },
  { name: "PermissionsBukkit's data", advice: MIGRATE, path: /\/PermissionsBukkit(\/|$)/i },
  { name: "UltraPermissions' data", advice: MIGRATE, path: /\/UltraPermissions(\/|$)/i },
  { name: "PermissionsEx 2's data", advice: RETYPE, content: /^\s*"subjects"\s*:/m },
  { name: "FTB Ranks' data", advice: RETYPE, path: /\/(ftbranks|ranks\.snbt)$/i },
  { name: "Towny's data", advice: REDRAW, path: /\/Towny(\/|$)/i, content: /^mayor=/m },
  { name: "Residence's data", advice: REDRAW, path: /\/Residence(\/|$)/i, content: /^Residences:/m },
  { name: "Factions' data", advice: REDRAW, path: /\/plugins\/(Saber)?Factions(\/|$)/i },
  { name: "PlotSquared's data", advice: REDRAW, path: /\/PlotSquared(\/|$)/i },
  { name: "Lands' data", advice: REDRAW, path: /\/plugins\/Lands(\/|$)/i },
  { name: "RedProtect's data", advice: REDRAW, path: /\/RedProtect(\/|$)/i },
  { name: "GriefDefender's data", advice: REDRAW, path: /\/GriefDefender(\/|$)/i },
  { name: "FTB Chunks' data", advice: REDRAW, path: /\/ftbchunks(\/|$)/i },
  {
    name: "ForgeEssentials' data",
    advice: 'It needs no import: copy FEData into the world folder.',
    path: /\/FEData(\/|$)/,
    content: /"(groupPermissions|worldZones)"\s*:/,
  },
  {
    name: "Player Roles' settings",
    advice: 'They need no import: keep the file as config/roles.json.',
    path: /\/roles\.json$/,
  },
  {
    name: "the game's list of operators",
    advice: 'It needs no import: keep it in the server folder.',
    path: /\/ops\.json$/,
  },
  { name: 'an H2 database', advice: `If it is LuckPerms': ${EXPORT}`, content: /^(H:2,|-- H2 )/ },
  { name: 'an SQLite database', advice: `If it is LuckPerms': ${EXPORT}`, content: /^SQLite format 3/ },
  { name: 'an SQL dump', advice: `If it is LuckPerms': ${EXPORT}`, content: /^(CREATE TABLE|INSERT INTO) /m },
  {
    name: 'a zip or jar file',
    advice: "Unpack it, and give the plugin's data folder.",
    content: /^PK\p{Cc}{2}/u,
  },
];

export const IMPORTABLE =
  "Zonewarden imports LuckPerms' export, yaml-storage and json-storage, PermissionsEx's permissions.yml, WorldGuard's regions.yml and GriefPrevention's ClaimData.";

export function databaseAdvice(method: string): string {
  return `LuckPerms keeps its data as ${method} here, which cannot be imported. ${EXPORT}`;
}

/** What to say of a file or a folder in a format that is known, and cannot be imported. */
export function otherFormat(path: string, start = ''): string | undefined {
  const format = FORMATS.find(
    (each) => each.path?.test(path.replaceAll('\\', '/')) || each.content?.test(start),
  );
  return format && `this is ${format.name}, which cannot be imported. ${format.advice}`;
}
