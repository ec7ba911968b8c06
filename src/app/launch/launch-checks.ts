// What stands in the way of a launch, told from the files alone.
import { existsSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { LaunchError, splitCommand } from '../../backend/launched/command';
import { GameVersion } from '../../protocol/versions/game-version';
import { parseProperties } from '../../storage/formats/properties';
import { Report } from '../../storage/problems';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import { isOnline, sessionObstacle } from '../backends/setup-warnings';
import { PROPERTIES_FILE } from './takeover';

/** Bukkit's and vanilla's options that win over server.properties. */
const ADDRESS_OPTION = /^--(port|server-port|host|server-ip)(=|$)/;

/** A launched server's forwarding follows its own online-mode, which a launch never changes. */
export function launchedForwarding(folder: ServerFolder, { forwarding }: Settings): Settings['forwarding'] {
  if (forwarding !== 'none' && forwarding !== 'session') return forwarding;
  return isOnline(folder) ? 'session' : 'none';
}

export function eulaObstacle(folder: ServerFolder, { launch }: Settings): string | undefined {
  const text = folder.read('eula.txt');
  if (text === undefined || launch.includes('-Dcom.mojang.eula.agree=true')) return undefined;
  const answer = parseProperties(text, new Report('eula.txt')).findLast(({ key }) => key === 'eula');
  if (answer?.value.toLowerCase() === 'true') return undefined;
  return "Mojang's EULA is not accepted, and Zonewarden does not do that for you. Read https://aka.ms/MinecraftEULA, and if you agree, set eula=true in eula.txt.";
}

/** Windows finds programs by rules of its own, so there the launch itself has to tell. */
function programObstacle(folder: ServerFolder, program: string): string | undefined {
  if (process.platform === 'win32') return undefined;
  const places = program.includes('/') ? [''] : (process.env.PATH ?? '/usr/bin:/bin').split(delimiter);
  const found = places.map((place) => folder.path(join(place, program))).filter((path) => existsSync(path));
  if (found.some((path) => statSync(path).mode & 0o111)) return undefined;
  if (found.length > 0) return `${program} is not executable. Run chmod +x on it.`;
  if (existsSync(folder.path(program)))
    return `To launch ${program} from the server's folder, write ./${program}.`;
  return `There is no program ${program}. Install it, or give its full path.`;
}

function commandObstacle(folder: ServerFolder, { launch }: Settings): string | undefined {
  try {
    const [program, ...words] = splitCommand(launch);
    const option = words.find((word) => ADDRESS_OPTION.test(word));
    if (option)
      return `The launch command has ${option}, which would put the server beside the gateway. Leave it out, and give the public address to zonewarden start, with --host and --port.`;
    const jar = words.includes('-jar') ? words[words.indexOf('-jar') + 1] : undefined;
    if (jar && basename(program).startsWith('java') && !existsSync(folder.path(jar)))
      return `There is no ${jar} in ${folder.root}. Correct the command with --launch.`;
    return programObstacle(folder, program);
  } catch (error) {
    if (error instanceof LaunchError) return error.message;
    throw error;
  }
}

export function launchObstacles(folder: ServerFolder, settings: Settings, mcVersion?: string): string[] {
  if (!existsSync(folder.path(PROPERTIES_FILE)))
    return [
      `${folder.root} has no ${PROPERTIES_FILE}. Give the server's folder with --dir. If the server is new, run it once by itself.`,
    ];
  const version = mcVersion === undefined ? undefined : GameVersion.named(mcVersion);
  return [
    commandObstacle(folder, settings),
    eulaObstacle(folder, settings),
    mcVersion !== undefined && !version && `Zonewarden does not speak Minecraft ${mcVersion}.`,
    launchedForwarding(folder, settings) === 'session' && sessionObstacle(settings, version),
    folder.properties.get('enable-status') === 'false' &&
      mcVersion === undefined &&
      'With enable-status=false, the server does not tell its version. Give it with --mc-version.',
  ].filter((text) => typeof text === 'string');
}
